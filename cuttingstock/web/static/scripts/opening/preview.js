/** Draws a reading: its questions, what it left out or assumed, and the user's own table. */

import { make, makeOptions } from "../dom.js";
import { counted } from "../words.js";

/**
 * @import { Choice, Question, Reading, Table, TableRow } from "./reading.js"
 * @typedef {(choice: Choice, opposite?: Choice) => void} Choose
 */

/** @type {Record<string, string>} */
const ROLES = {
  "": "Not used",
  length: "Length",
  quantity: "Quantity",
  name: "Name",
  material: "Material",
  max_quantity: "Most, with spares",
  job: "Job",
  start_angle: "Start angle",
  end_angle: "End angle",
  cost: "Price",
  offcut: "Offcut",
  trim_start: "Trim",
  trim_end: "End trim",
  enabled: "Cut or not",
  kind: "Piece or stock",
};

/**
 * @param {Question} question
 * @param {Choose} choose
 */
export function drawQuestion({ place, text, answers }, choose) {
  return make(
    "div",
    { className: "callout caution question", role: "group", ariaLabel: text },
    make("p", {}, make("strong", {}, text), " ", make("span", { className: "hint" }, place)),
    drawAnswers(answers, choose),
  );
}

/**
 * @param {Reading} reading
 * @param {Choose} choose
 */
export function drawIncludable({ includable }, choose) {
  if (!includable.length) return [];
  const text = "These were left out. Press any that you cut from bars, such as a flat bar.";
  const properties = { className: "callout includable", role: "group", ariaLabel: text };
  return [make("div", properties, make("p", {}, text), drawAnswers(includable, choose))];
}

/**
 * @param {Question["answers"]} answers
 * @param {Choose} choose
 */
function drawAnswers(answers, choose) {
  const buttons = answers.map(({ text: label, flags, result }) =>
    make(
      "button",
      { className: "button", onclick: () => choose(flags) },
      label,
      make("span", { className: "hint" }, result),
    ),
  );
  return make("div", { className: "actions" }, ...buttons);
}

/** @param {Reading} reading */
export function drawFindings({ left_out, notices }) {
  return Object.entries({ "Left out": left_out, "Good to know": notices })
    .filter(([, lines]) => lines.length)
    .map(([title, lines]) => {
      const list = make(
        "ul",
        { className: "plain-list" },
        ...lines.map((line) => make("li", {}, line)),
      );
      return make(
        "div",
        { className: "callout" },
        make("div", {}, make("strong", {}, title), list),
      );
    });
}

/**
 * @param {Table} table
 * @param {Choose} choose
 */
export function drawTable(table, choose) {
  const roles = table.columns.map((_, at) => drawRole(table, at, choose));
  const head = make("thead", {}, make("tr", {}, make("th", {}, "Row"), ...roles));
  const body = make("tbody", {}, ...table.rows.map((row) => drawRow(table, row, choose)));
  const more = table.more_rows ? ` It has ${counted(table.more_rows, "more row")}.` : "";
  const advice = ` Above each column is what it is read as. Change any that is wrong.${more}`;
  return [
    make(
      "h3",
      { className: "preview-title" },
      table.source,
      make("span", { className: "hint" }, advice),
    ),
    make("div", { className: "preview" }, make("table", {}, head, body)),
  ];
}

/**
 * @param {Table} table
 * @param {number} at
 * @param {Choose} choose
 */
function drawRole(table, at, choose) {
  const { letter, role, flags } = table.columns[at];
  const offered = Object.keys({ ...flags, [role]: [] }).map((each) => [each, ROLES[each] ?? each]);
  const ariaLabel = `Column ${letter} of ${table.source} is read as`;
  const select = make("select", { ariaLabel }, ...makeOptions(Object.fromEntries(offered)));
  select.value = role;
  select.onchange = () => choose(flags[select.value] ?? []);
  return make("th", { className: role ? "read" : "" }, select);
}

/**
 * @param {Table} table
 * @param {TableRow} row
 * @param {Choose} choose
 */
function drawRow(table, row, choose) {
  const cells = table.columns.map(({ letter, role, index }) => {
    const text = row.cells[index] ?? "";
    const isBad = table.bad_cell?.[0] === letter && table.bad_cell[1] === row.number;
    const content = isBad ? drawBadCell(table, letter + row.number, text, choose) : text;
    return make("td", { className: role ? "read" : "" }, content);
  });
  const isAboveRows = row.number <= (table.header ?? 0);
  const box = isAboveRows || !row.cells.some(Boolean) ? [] : [drawRowBox(table, row, choose)];
  const className = row.number === table.header ? "headings" : row.left_out ? "left-out" : "";
  const number = make("th", { scope: "row" }, ...box, String(row.number));
  return make("tr", { className, title: row.left_out ?? "" }, number, ...cells);
}

/**
 * @param {Table} table
 * @param {TableRow} row
 * @param {Choose} choose
 */
function drawRowBox({ source, scope }, { number, left_out }, choose) {
  const [keep, skip] = ["--keep", "--skip"].map((flag) => [flag, scope + number]);
  return make("input", {
    type: "checkbox",
    checked: !left_out,
    ariaLabel: `Read row ${number} of ${source}`,
    onchange: () => (left_out ? choose(keep, skip) : choose(skip, keep)),
  });
}

/**
 * @param {Table} table
 * @param {string} address  such as B9
 * @param {string} value
 * @param {Choose} choose
 */
function drawBadCell({ source, scope }, address, value, choose) {
  const ariaLabel = `Cell ${address} of ${source}`;
  const input = make("input", { className: "bad-cell", value, ariaLabel, ariaInvalid: "true" });
  input.onchange = () => choose(["--cell", `${scope}${address}=${input.value}`]);
  return input;
}
