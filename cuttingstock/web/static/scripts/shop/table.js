/** A table to read, whose rows may be ticked. */

import { make } from "../dom.js";

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} label
 * @property {(row: Row) => Node | string | number | null} cell
 * @property {string} [className]  "figure", "minor" (not on a phone), "lead" or "buttons"
 * @property {string} [sort]  the server's name for its sequence
 */

/**
 * @template Row
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 * @param {(column: Column<Row>) => HTMLElement} [head]
 */
export function table(columns, rows, head = plainHead) {
  const line = (/** @type {Row} */ row) =>
    columns.map(({ cell, className = "" }) => {
      const content = cell(row) ?? "";
      const shown = typeof content === "number" ? content.toLocaleString("en") : content;
      return make("td", { className }, shown);
    });
  return make(
    "table",
    { className: "listing" },
    make("thead", {}, make("tr", {}, ...columns.map(head))),
    make("tbody", {}, ...rows.map((row) => make("tr", {}, ...line(row)))),
  );
}

/** @param {{ label: string, className?: string }} column */
export function plainHead({ label, className = "" }) {
  return make("th", { className, scope: "col" }, label);
}

/**
 * A column of boxes, which keep a set up to date.
 * @template Row, Key
 * @param {Set<Key>} chosen
 * @param {(row: Row) => [key: Key, name: string] | undefined} identify  nothing for no box
 * @returns {Column<Row>}
 */
export function choosing(chosen, identify) {
  const cell = (/** @type {Row} */ row) => {
    const identity = identify(row);
    if (!identity) return null;
    const [key, name] = identity;
    const box = make("input", { type: "checkbox", checked: chosen.has(key) });
    box.ariaLabel = `Choose ${name}`;
    box.onchange = () => (box.checked ? chosen.add(key) : chosen.delete(key));
    return make("label", { className: "tick" }, box);
  };
  return { label: "", cell, className: "chooser" };
}
