/** Marks each bad cell where it is, and says the cure beneath its table. */

import { byId, make, markProblem } from "../dom.js";
import { COLUMNS } from "./columns.js";
import { SETTINGS } from "./settings.js";

/**
 * @import { Grid } from "../grid/grid.js"
 * @import { TableName } from "./form.js"
 * @typedef {object} Problem
 * @property {TableName | "settings"} table
 * @property {number | null} row
 * @property {string | null} column
 * @property {string} message
 * @property {boolean} is_missing
 */

const MOST_LISTED = 4; // under one table; the others are marked, and move up as these are mended
const LISTS = ["pieces", "stock", "materials", "settings", "more"];

export class ProblemMarks {
  #grids;
  #shown = "";

  /** @param {Record<TableName, Grid>} grids */
  constructor(grids) {
    this.#grids = grids;
  }

  /** @param {Problem[]} problems */
  show(problems) {
    const text = JSON.stringify(problems);
    if (text === this.#shown) return; // or a screen reader would read them all out again
    this.#shown = text;
    for (const [table, grid] of Object.entries(this.#grids)) {
      grid.mark(problems.filter((problem) => problem.table === table));
    }
    for (const [key, control] of SETTINGS) {
      const problem = problems.find(({ table, column }) => table === "settings" && column === key);
      markProblem(control, problem?.message);
    }
    for (const list of LISTS) {
      this.#list(
        list,
        problems.filter((problem) => listOf(problem) === list),
      );
    }
    if (byId("more").querySelector(".problem")) byId("more", HTMLDetailsElement).open = true;
  }

  /** @param {Problem} problem */
  goTo({ table, row, column }) {
    if (table === "materials" || isFolded(column)) byId("more", HTMLDetailsElement).open = true;
    if (table === "settings") SETTINGS.get(column ?? "units")?.focus();
    else this.#grids[table].goTo(row ?? 0, column);
  }

  /**
   * @param {string} list
   * @param {Problem[]} problems
   */
  #list(list, problems) {
    const items = problems.slice(0, MOST_LISTED).map((problem) => {
      const properties = { className: "problem", onclick: () => this.goTo(problem) };
      const place = make("strong", {}, placeOf(problem));
      return make("li", {}, make("button", properties, place, problem.message));
    });
    if (problems.length > MOST_LISTED) items.push(make("li", {}, "More are marked in the table."));
    byId(`${list}-problems`).replaceChildren(...items);
  }
}

/** @param {string | null} setting */
function isFolded(setting) {
  return Boolean(SETTINGS.get(setting ?? "")?.closest("#more"));
}

/** @param {Problem} problem */
function listOf({ table, column }) {
  return table === "settings" && isFolded(column) ? "more" : table;
}

/** @param {Problem} problem */
function placeOf({ table, row, column }) {
  if (table === "settings") {
    const label = SETTINGS.get(column ?? "")?.previousElementSibling?.textContent;
    return label ? `${label}: ` : "";
  }
  const label = COLUMNS[table].find(({ key }) => key === column)?.label;
  return row === null ? "The table " : `Row ${row + 1}, ${label?.toLowerCase()}: `;
}
