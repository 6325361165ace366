/**
 * A table that works like a spreadsheet. Only the rows in sight exist, so a long list stays quick.
 * It holds no data: it shows the rows that it is given, and tells of each edit.
 */

import { make } from "../dom.js";
import { isBlock } from "./clipboard.js";
import { Cursor } from "./cursor.js";
import { makeHead, Row, textOf } from "./row.js";

/**
 * @import { Cells } from "../form/form.js"
 * @import { Place } from "./cursor.js"
 * @import { Column } from "./row.js"
 * @typedef {{ row: number | null, column: string | null, message: string }} Mark
 * @typedef {object} Edits
 * @property {(row: number, key: string, text: string) => void} type
 * @property {(row: number) => void} remove
 * @property {(row: number, columns: readonly Column[], text: string) => void} paste
 * @property {(key: string) => void} [sort]
 */

const ROW_PIXELS = matchMedia("(pointer: coarse)").matches ? 44 : 36; // a finger needs more
const SPARE_ROWS = 8; // made beyond each edge, so that scrolling shows no gap
const MARGIN_REM = { number: 2.6, remove: 2 };

export class Grid {
  #host;
  #name;
  #edits;
  #body = make("div", { className: "grid-body", role: "rowgroup" });
  #cursor = new Cursor();
  /** @type {readonly Column[]} */
  #columns = [];
  /** @type {readonly Cells[]} */
  #cells = [];
  /** @type {Map<string, string>} */
  #problems = new Map();
  /** @type {Map<number, Row>} */
  #rows = new Map();
  /** @type {Set<number>} */
  #highlighted = new Set();
  /** What the cell with the focus held before it was typed in. @type {string | undefined} */
  #untyped;

  /**
   * @param {HTMLElement} host
   * @param {string} name
   * @param {Edits} edits
   */
  constructor(host, name, edits) {
    this.#host = Object.assign(host, { role: "grid", ariaLabel: name });
    this.#name = name;
    this.#edits = edits;
    host.style.setProperty("--row-height", `${ROW_PIXELS}px`);
    host.addEventListener("scroll", () => this.#draw());
    host.addEventListener("keydown", (event) => this.#onKey(event));
    host.addEventListener("paste", (event) => this.#onPaste(event));
    new ResizeObserver(() => this.#draw()).observe(host);
  }

  /**
   * @param {readonly Column[]} columns
   * @param {readonly Cells[]} cells
   */
  show(columns, cells) {
    if (JSON.stringify(columns) !== JSON.stringify(this.#columns)) this.#layOut(columns);
    this.#host.style.setProperty("--rows", String(cells.length + 1));
    this.#cells = cells;
    this.#draw();
  }

  /** @param {Mark[]} marks */
  mark(marks) {
    this.#problems = new Map(marks.map((each) => [`${each.row} ${each.column}`, each.message]));
    this.#draw();
  }

  /**
   * @param {number} row
   * @param {string | null} key
   */
  goTo(row, key) {
    this.#focus({
      row,
      column: Math.max(
        0,
        this.#columns.findIndex((each) => each.key === key),
      ),
    });
  }

  /** @param {number[]} rows */
  highlight(rows) {
    this.#highlighted = new Set(rows);
    this.#draw();
  }

  /** Bring a row into sight, and leave the focus where it is. @param {number} row */
  reveal(row) {
    this.#host.scrollTop = (row - Math.floor(this.#rowsInSight / 2)) * ROW_PIXELS;
  }

  get #rowsInSight() {
    return Math.max(1, Math.floor(this.#host.clientHeight / ROW_PIXELS) - 1);
  }

  /** There is always a blank row to go on in, and enough of them to fill the frame. */
  get #rowCount() {
    return Math.max(this.#cells.length + 1, this.#rowsInSight);
  }

  /** @param {readonly Column[]} columns */
  #layOut(columns) {
    this.#columns = columns;
    const { number, remove } = MARGIN_REM;
    const tracks = columns.map(({ width, grows }) =>
      grows ? `minmax(${width}rem, 1fr)` : `${width}rem`,
    );
    const least = columns.reduce((sum, { width }) => sum + width, number + remove);
    this.#host.style.setProperty("--columns", `${number}rem ${tracks.join(" ")} ${remove}rem`);
    this.#host.style.setProperty("--least-width", `${least}rem`);
    this.#cursor.moveTo({ row: 0, column: 0 });
    this.#rows.clear();
    this.#body.replaceChildren();
    this.#host.replaceChildren(makeHead(columns, this.#edits.sort), this.#body);
  }

  #draw() {
    const count = this.#rowCount;
    const hadFocus = this.#host.contains(document.activeElement);
    this.#body.style.height = `${count * ROW_PIXELS}px`;
    this.#host.ariaRowCount = String(count + 1);
    const cursor = this.#cursor.place;
    if (cursor.row >= count) {
      this.#cursor.moveTo({ ...cursor, row: count - 1 });
      if (hadFocus) return this.#focus(this.#cursor.place);
    }
    this.#keepOnly(this.#wantedRows(count));
    const { row: current, column } = this.#cursor.place;
    for (const [index, row] of this.#rows) {
      const problemOf = (/** @type {string} */ key) => this.#problems.get(`${index} ${key}`);
      row.show(this.#cells[index] ?? {}, problemOf, index === current ? column : undefined);
      row.element.classList.toggle("found", this.#highlighted.has(index));
    }
  }

  /** Those in sight, and the one with the cursor wherever it is. @param {number} count */
  #wantedRows(count) {
    const top = Math.floor(this.#host.scrollTop / ROW_PIXELS);
    const first = Math.max(0, top - SPARE_ROWS);
    const end = Math.min(count, top + this.#rowsInSight + SPARE_ROWS);
    const inSight = Array.from({ length: end - first }, (_, at) => first + at);
    return new Set([...inSight, this.#cursor.place.row]);
  }

  /** @param {Set<number>} wanted */
  #keepOnly(wanted) {
    for (const [index, row] of this.#rows) {
      if (wanted.has(index)) continue;
      this.#rows.delete(index);
      row.element.remove();
    }
    for (const index of wanted) {
      if (!this.#rows.has(index)) this.#addRow(index);
    }
  }

  /** @param {number} index */
  #addRow(index) {
    const row = new Row(this.#name, index, this.#columns);
    row.controls.forEach((control, column) => {
      control.addEventListener("focus", () => {
        this.#cursor.moveTo({ row: index, column });
        this.#untyped = undefined;
        if (control instanceof HTMLInputElement) control.select();
        this.#draw();
      });
      const key = this.#columns[column]?.key;
      const type = () => {
        this.#untyped ??= this.#cells[index]?.[key] ?? "";
        this.#edits.type(index, key, textOf(control));
      };
      if (key) control.addEventListener("input", type);
      else control.addEventListener("click", () => this.#edits.remove(index));
    });
    const next = Math.min(...[...this.#rows.keys()].filter((other) => other > index));
    this.#body.insertBefore(row.element, this.#rows.get(next)?.element ?? null);
    this.#rows.set(index, row);
  }

  /** @param {Place} place */
  #focus(place) {
    this.#cursor.moveTo(place);
    this.#draw();
    const { row, column } = this.#cursor.place;
    const control = this.#rows.get(row)?.controls[column];
    control?.focus({ preventScroll: true });
    control?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.isComposing) return;
    const { key, target } = event;
    if (key === "Escape") return this.#escape(event);
    if (key === "F2" && target instanceof HTMLInputElement && target.type === "text") {
      return target.setSelectionRange(target.value.length, target.value.length);
    }
    const destination = this.#cursor.destination(event, {
      filledRows: this.#cells.length,
      rows: this.#rowCount,
      columns: this.#columns.length,
      page: this.#rowsInSight,
    });
    if (!destination) return;
    event.preventDefault();
    this.#focus(destination);
  }

  /** Take back what was typed into this cell; if nothing was, leave. @param {KeyboardEvent} event */
  #escape(event) {
    if (this.#untyped === undefined) return this.#leave();
    event.preventDefault(); // or a dialog around it would close
    const { row, column } = this.#cursor.place;
    this.#edits.type(row, this.#columns[column].key, this.#untyped);
    this.#untyped = undefined;
    return event.target instanceof HTMLInputElement ? event.target.select() : undefined;
  }

  /** Put the focus just after the grid, so that Tab need not pass through every row. */
  #leave() {
    const after = /** @type {HTMLElement} */ (this.#host.nextElementSibling);
    after.tabIndex = -1;
    after.focus({ preventScroll: true });
  }

  /** @param {ClipboardEvent} event */
  #onPaste(event) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const { row, column } = this.#cursor.place;
    if (!isBlock(text) || column >= this.#columns.length) return;
    event.preventDefault();
    this.#untyped = undefined;
    this.#edits.paste(row, this.#columns.slice(column), text);
  }
}
