/** Searching a long table of the form, and sorting it. */

import { byId } from "../dom.js";
import { post } from "../server.js";
import { matches } from "../words.js";
import { isBlank } from "./form.js";

/**
 * @import { TableName } from "./form.js"
 * @import { Store } from "./store.js"
 */

const FEWEST_ROWS = 9; // a shorter table is all in sight

/**
 * Matching rows are marked, and Enter brings the next into sight.
 * @param {Store} store
 * @param {"pieces" | "stock"} table
 * @param {import("../grid/grid.js").Grid} grid
 */
export function setUpFinding(store, table, grid) {
  const box = byId(`${table}-find`, HTMLInputElement);
  /** @type {number[]} */
  let found = [];
  let at = 0;
  const mark = () => {
    const rows = store.form[table];
    box.hidden = rows.length < FEWEST_ROWS && !box.value;
    const search = box.value.trim();
    found = search ? rows.flatMap((row, n) => (matches(Object.values(row), search) ? n : [])) : [];
    at = found.length ? at % found.length : 0;
    const count = found.length ? `${at + 1} of ${found.length}` : "none";
    byId(`${table}-found`).textContent = search && count;
    grid.highlight(found);
  };
  const reveal = (/** @type {number} */ place) => {
    at = place;
    mark();
    if (found.length) grid.reveal(found[at]);
  };
  store.subscribe(mark);
  box.addEventListener("input", () => reveal(0));
  box.addEventListener("keydown", ({ key }) => key === "Enter" && reveal(at + 1));
}

/**
 * Sort by a column; or, if it is sorted so already, the other way round.
 * @param {Store} store
 * @param {TableName} table
 * @param {string} column
 */
export async function sortBy(store, table, column) {
  const form = store.form;
  const rows = form[table].filter((row) => !isBlank(row));
  const cells = rows.map((row) => row[column] ?? "");
  /** @type {number[]} */
  const places = await post("page/sort", { units: form.settings.units, column, cells });
  if (places.every((place, at) => place === at)) places.reverse();
  if (form === store.form) store.change({ [table]: places.map((place) => rows[place]) });
}
