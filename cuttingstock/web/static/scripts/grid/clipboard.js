/** Text that was copied from a spreadsheet: tabs between its cells, and a line for each row. */

// A spreadsheet quotes a cell that holds a tab or a line break. An inch mark is no such quote.
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n)/gy;

/** @param {string} text */
export function isBlock(text) {
  return /[\t\n\r]/.test(text.trim());
}

/** @param {string} text */
export function parseBlock(text) {
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n*$/, "\n");
  /** @type {string[][]} */
  const rows = [[]];
  for (const [, quoted, plain, end] of lines.matchAll(CELL)) {
    rows.at(-1)?.push((plain ?? quoted.replaceAll('""', '"')).replace(/\s+/g, " ").trim());
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

/**
 * Whether a block can go into these columns cell for cell. One that has headings, or names where
 * the lengths go, or commas between its cells, is a list for the server to make sense of.
 * @param {string[][]} block
 * @param {readonly import("./row.js").Column[]} columns  from the one that it is pasted into
 */
export function fitsCells(block, columns) {
  if (columns[0].key !== "length") return true;
  const [first] = block;
  const hasWordsForNumbers = first.some((text, at) => columns[at]?.numeric && /^\p{L}/u.test(text));
  const isDelimited = first.length === 1 && block.every(([text]) => !text || /[,;|]/.test(text));
  return !hasWordsForNumbers && !isDelimited;
}

/**
 * @param {string[][]} block
 * @param {readonly import("./row.js").Column[]} columns  from the one that it is pasted into
 */
export function namedBlock(block, columns) {
  return block.map((cells) =>
    Object.fromEntries(columns.slice(0, cells.length).map(({ key }, at) => [key, cells[at]])),
  );
}

/**
 * @param {string[][]} block
 * @param {readonly import("./row.js").Column[]} columns
 */
export function hasRoom(block, columns) {
  return block.every((cells) => !cells.slice(columns.length).some(Boolean));
}

export const NO_ROOM = "Nothing was pasted: it has more columns than there is room for.";
