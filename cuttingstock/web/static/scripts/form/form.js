/**
 * The form: all that is typed into the page, as text. Only the server knows what a length means.
 * A form is never changed; each edit makes a new one, which is what lets it be undone.
 */

/**
 * @typedef {Readonly<Record<string, string>>} Cells  a row or the settings, with no empty text
 * @typedef {"pieces" | "stock" | "materials"} TableName
 * @typedef {object} Form
 * @property {Cells} settings
 * @property {readonly Cells[]} pieces
 * @property {readonly Cells[]} stock
 * @property {readonly Cells[]} materials
 * @property {readonly string[]} notes  on how the pieces were read, to print on the plan
 * @property {Tie} [job]
 * @typedef {{ id?: number, version?: number, key?: string }} Tie  the job that a form changes, or else a key by which the shop stores it only once
 */

/** @type {Form} */
export const BLANK_FORM = {
  settings: { units: "mm" },
  pieces: [],
  stock: [],
  materials: [],
  notes: [],
};

/** @returns {Tie} */
export function newTie() {
  return { key: crypto.getRandomValues(new Uint32Array(4)).join("-") };
}

/**
 * The pieces go. The saw's settings and the bars to buy stay.
 * @param {Form} form
 * @param {{ keepsCounted: boolean }} how
 * @returns {Partial<Form>}
 */
export function forNextJob({ settings, stock }, { keepsCounted }) {
  const kept = stock.filter((row) => keepsCounted || !isCounted(row));
  return {
    pieces: [],
    notes: [],
    stock: kept,
    settings: withCells(settings, { name: "" }),
    job: newTie(),
  };
}

/**
 * How to search is no part of an order, so it stays with the browser.
 * @param {Form} form
 */
export function searching({ settings: { time_limit = "", tidy = "" } }) {
  return { time_limit: time_limit.trim(), tidy };
}

/** Whether a row of stock is of bars that can run out. @param {Cells} row */
export function isCounted(row) {
  return Boolean(row.quantity?.trim()) || isTicked(row.offcut);
}

/** @param {string | undefined} text  as the box writes it, or as it was pasted */
export function isTicked(text) {
  return /^(yes|true|on|1)$/i.test(text ?? "");
}

/** @param {Cells | undefined} row */
export function isBlank(row) {
  return !row || Object.keys(row).length === 0;
}

/**
 * @param {Cells | undefined} cells
 * @param {Cells} changes
 * @returns {Cells}
 */
export function withCells(cells, changes) {
  return Object.fromEntries(Object.entries({ ...cells, ...changes }).filter(([, text]) => text));
}

/**
 * Write a block of cells into a table, from one row downwards.
 * @param {readonly Cells[]} rows
 * @param {number} top
 * @param {readonly Cells[]} block
 */
export function withBlock(rows, top, block) {
  const length = Math.max(rows.length, top + block.length);
  const changed = Array.from({ length }, (_, row) => {
    const changes = block[row - top];
    return changes ? withCells(rows[row], changes) : (rows[row] ?? {});
  });
  return changed.slice(0, changed.findLastIndex((row) => !isBlank(row)) + 1);
}

/**
 * Return text that two forms share only if they hold the same, in whatever sequence it was typed.
 * @param {Form} form
 */
export function fingerprint(form) {
  const tables = [[form.settings], form.pieces, form.stock, form.materials];
  const filled = tables.map((rows) => rows.filter((row) => !isBlank(row)));
  const sorted = filled.map((rows) => rows.map((row) => Object.entries(row).sort()));
  return JSON.stringify([sorted, form.notes, form.job?.id]);
}
