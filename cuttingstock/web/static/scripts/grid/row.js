/** The elements of a grid's rows. Each cell is a real control, so touch and screen readers work. */

import { make, makeOptions, markProblem, setAttribute } from "../dom.js";
import { isBlank, isTicked } from "../form/form.js";

/**
 * @import { Cells } from "../form/form.js"
 * @typedef {HTMLInputElement | HTMLSelectElement | HTMLButtonElement} Control
 * @typedef {object} Column
 * @property {string} key
 * @property {string} label
 * @property {string} [title]  how it is written
 * @property {string} [unit]  of a plain number
 * @property {number} width  the least, in rem
 * @property {boolean} [grows]
 * @property {boolean} [numeric]
 * @property {boolean} [isTick]
 * @property {string} [list]  the id of the names that complete it
 * @property {Record<string, string>} [choices]  labels, by value
 * @property {string | ((row: Cells) => string)} [placeholder]  what an empty cell stands for
 */

/** @param {Control} control */
export function textOf(control) {
  if (control instanceof HTMLInputElement && control.type === "checkbox") {
    return control.checked ? "yes" : "";
  }
  return control.value;
}

/**
 * @param {readonly Column[]} columns
 * @param {(key: string) => void} [sort]
 */
export function makeHead(columns, sort) {
  const titles = columns.map((column) => {
    const title = titleOf(column);
    const onclick = () => sort?.(column.key);
    const sorter = {
      className: "sorter",
      tabIndex: -1,
      title: column.title ?? "Sort by this",
      onclick,
    };
    return makeCell("columnheader", column, sort ? make("button", sorter, title) : title);
  });
  const corner = (/** @type {string} */ title) =>
    makeCell("columnheader", undefined, make("span", { className: "spoken-only" }, title));
  const properties = { className: "grid-row grid-head", role: "row", ariaRowIndex: "1" };
  return make("div", properties, corner("Row"), ...titles, corner("Remove"));
}

/** @param {Column} column */
export function titleOf({ label, unit }) {
  return unit ? `${label} (${unit})` : label;
}

export class Row {
  #columns;

  /**
   * @param {string} table
   * @param {number} index
   * @param {readonly Column[]} columns
   */
  constructor(table, index, columns) {
    this.#columns = columns;
    const place = `row ${index + 1} of the ${table}`;
    const remove = make("button", { ariaLabel: `Remove ${place}`, title: "Remove the row" }, "×");
    /** One for each column, and then the button that removes the row. */
    this.controls = [...columns.map((column) => makeControl(column, place)), remove];
    for (const control of this.controls) control.className = "cell";
    this.element = make(
      "div",
      { className: "grid-row", role: "row", ariaRowIndex: String(index + 2) },
      make("div", { className: "grid-number", role: "rowheader" }, String(index + 1)),
      ...this.controls.map((control, at) => makeCell("gridcell", columns[at], control)),
    );
    this.element.style.top = `calc(${index} * var(--row-height))`;
  }

  /**
   * @param {Cells} cells
   * @param {(key: string) => string | undefined} problemOf
   * @param {number | undefined} tabStop  the column through which Tab enters the grid, if here
   */
  show(cells, problemOf, tabStop) {
    this.element.classList.toggle("blank", isBlank(cells));
    this.controls.forEach((control, at) => (control.tabIndex = at === tabStop ? 0 : -1));
    this.#columns.forEach((column, at) => {
      showText(this.controls[at], column, cells);
      markProblem(this.controls[at], problemOf(column.key));
    });
  }
}

/**
 * @param {string} role
 * @param {Column | undefined} column
 * @param {Node | string} content
 */
function makeCell(role, column, content) {
  return make("div", { role, className: column?.numeric ? "numeric" : "" }, content);
}

/**
 * @param {Column} column
 * @param {string} [place]  in a grid, where it has no label beside it
 * @returns {Control}
 */
export function makeControl({ label, isTick, choices, list }, place) {
  const ariaLabel = place ? `${label}, ${place}` : null;
  if (choices) return make("select", { ariaLabel }, ...makeOptions(choices));
  if (isTick) return make("input", { ariaLabel, type: "checkbox" });
  const input = make("input", {
    ariaLabel,
    autocomplete: "off",
    spellcheck: false,
    enterKeyHint: "enter",
  });
  setAttribute(input, "list", list);
  return input;
}

/**
 * @param {Control} control
 * @param {Column} column
 * @param {Cells} cells
 */
export function showText(control, { key, isTick, placeholder = "" }, cells) {
  const text = cells[key] ?? "";
  if (!(control instanceof HTMLInputElement)) control.value = text.toLowerCase();
  else if (isTick) control.checked = isTicked(text);
  else {
    if (control.value !== text) control.value = text; // setting it would move the caret
    control.placeholder = typeof placeholder === "string" ? placeholder : placeholder(cells);
  }
}
