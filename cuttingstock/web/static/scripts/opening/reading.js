/** Has the server read some files. It keeps nothing, so each new answer sends them again. */

import { requestJson } from "../server.js";
import { dependsOnUnits } from "./merging.js";

/**
 * @typedef {"pieces" | "stock"} Holds
 * @typedef {string[]} Choice  reading flags, such as those of an answer
 * @typedef {{ name: string, content: string }} Upload  with its content in Base64
 * @typedef {{ text: string, flags: Choice, result: string }} Answer  with what it was found to give
 * @typedef {{ place: string, text: string, answers: Answer[] }} Question
 * @typedef {{ number: number, cells: string[], left_out: string | null }} TableRow
 * @typedef {object} Table
 * @property {string} source
 * @property {Holds} holds
 * @property {string} scope  goes before the value of a flag that is meant for this table alone
 * @property {number | null} header  the number of the row that holds the headings
 * @property {string[]} headings
 * @property {{ index: number, letter: string, role: string, flags: Record<string, Choice> }[]} columns
 * @property {[letter: string, row: number] | null} bad_cell  the one that the error is about
 * @property {TableRow[]} rows
 * @property {number} more_rows  how many are not sent
 * @typedef {object} Sheet
 * @property {string} source
 * @property {string} prefix  goes before a range of its cells, in a flag
 * @property {string[]} letters
 * @property {{ number: number, cells: string[] }[]} rows  those that are not empty
 * @property {number} more_rows  how many are not sent
 * @typedef {object} Reading
 * @property {import("../form/form.js").Form | null} form  null after an error, or with a question
 * @property {boolean} is_whole_order
 * @property {boolean} is_rack  by its headings, whatever it was read as
 * @property {string} summary
 * @property {string | null} error
 * @property {Question[]} questions
 * @property {Question[]} offers  which need no answer
 * @property {string[]} left_out
 * @property {Answer[]} includable  the materials of parts that were taken for no bars
 * @property {string[]} notices
 * @property {Table[]} tables
 * @property {Sheet[]} sheets
 */

/** @type {Reading} */
export const NOTHING_READ = {
  form: null,
  is_whole_order: false,
  is_rack: false,
  summary: "",
  error: null,
  questions: [],
  offers: [],
  left_out: [],
  includable: [],
  notices: [],
  tables: [],
  sheets: [],
};

/**
 * @param {File} file
 * @returns {Promise<Upload>}
 */
export function toUpload(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => {
      const [, content = ""] = String(reader.result).split("base64,");
      resolve({ name: file.name, content });
    };
    reader.onerror = () => reject(new Error(`“${file.name}” cannot be opened.`));
    reader.readAsDataURL(file);
  });
}

/**
 * @param {Upload[]} files
 * @param {Holds} holds
 * @param {Choice[]} choices
 * @param {import("../form/form.js").Form} form  into which they are to go
 * @returns {Promise<Reading>}
 */
export function read(files, holds, choices, form) {
  const bars = form.stock.flatMap((row) => row.length ?? []);
  const { units } = form.settings;
  const upload = { files, holds, choices, bars, units, keeps_units: dependsOnUnits(form) };
  return requestJson("page/read", JSON.stringify(upload));
}
