/** A file's cells as a spreadsheet shows them, to drag over a table that was not found. */

import { make } from "../dom.js";
import { counted } from "../words.js";

/**
 * @import { Choice, Holds, Reading, Sheet } from "./reading.js"
 * @typedef {{ row: number, column: number }} Corner  both count the cells shown, from 0
 * @typedef {(choice: Choice, replaces: boolean) => void} Point
 */

const PIECES = "--range";
const STOCK = "--stock-range";

/**
 * @param {Reading} reading
 * @param {{ holds: Holds, choices: Choice[], isOpen: boolean }} state
 * @param {Point} point
 */
export function drawPointing({ sheets, error }, { holds, choices, isOpen }, point) {
  if (!sheets.length) return [];
  const advice = "Drag over a table with its headings, or type its cells. Then say what it holds.";
  return [
    make(
      "details",
      { id: "pointing", open: isOpen || Boolean(error) },
      make("summary", {}, "Not the right cells? Point at the table"),
      make("p", { className: "hint" }, advice),
      ...sheets.flatMap((sheet) => drawSheet(sheet, holds, choices, point)),
    ),
  ];
}

/**
 * @param {Sheet} sheet
 * @param {Holds} holds
 * @param {Choice[]} choices
 * @param {Point} point
 */
function drawSheet(sheet, holds, choices, point) {
  const ariaLabel = `Cells of ${sheet.source}`;
  const address = make("input", { className: "address", placeholder: "B4:F20", ariaLabel });
  /** @type {(text: string, flag: string, replaces: boolean) => HTMLElement} */
  const button = (text, flag, replaces) => {
    const onclick = () =>
      address.value
        ? point([flag, sheet.prefix + address.value.trim()], replaces)
        : address.focus();
    return make("button", { className: "button", onclick }, text);
  };
  const buttons = [button("These are the stock", STOCK, true)];
  if (choices.some(([flag]) => flag === PIECES))
    buttons.unshift(button("These are more pieces", PIECES, false));
  if (holds === "pieces") buttons.unshift(button("These are the pieces", PIECES, true));
  const more = sheet.more_rows
    ? ` A drag to the last row goes on into its ${counted(sheet.more_rows, "other row")}.`
    : "";
  return [
    make(
      "h3",
      { className: "preview-title" },
      sheet.source,
      make("span", { className: "hint" }, more),
    ),
    make("div", { className: "preview sheet" }, drawCells(sheet, address)),
    make("div", { className: "actions" }, address, ...buttons),
  ];
}

/**
 * @param {Sheet} sheet
 * @param {HTMLInputElement} address  which is told the cells that are dragged over
 */
function drawCells(sheet, address) {
  const cells = sheet.rows.map((row) =>
    sheet.letters.map((_, at) => make("td", {}, row.cells[at] ?? "")),
  );
  /** @type {Corner | null} */
  let start = null;
  /** @param {Corner} end */
  const reach = (end) => {
    start ??= end;
    const [top, bottom] = [start.row, end.row].sort((a, b) => a - b);
    const [left, right] = [start.column, end.column].sort((a, b) => a - b);
    forEachCell(cells, (cell, { row, column }) => {
      const isInside = top <= row && row <= bottom && left <= column && column <= right;
      cell.classList.toggle("pointed", isInside);
    });
    const goesOn = sheet.more_rows > 0 && bottom === sheet.rows.length - 1;
    const last = goesOn ? "" : sheet.rows[bottom].number;
    address.value = `${sheet.letters[left]}${sheet.rows[top].number}:${sheet.letters[right]}${last}`;
  };
  forEachCell(cells, (cell, corner) => {
    cell.onpointerdown = ({ shiftKey }) => {
      if (!shiftKey) start = null;
      reach(corner);
    };
    cell.onpointerenter = ({ buttons }) => start && buttons === 1 && reach(corner);
  });
  const letters = ["Row", ...sheet.letters].map((letter) => make("th", {}, letter));
  const rows = sheet.rows.map(({ number }, at) =>
    make("tr", {}, make("th", { scope: "row" }, String(number)), ...cells[at]),
  );
  return make(
    "table",
    {},
    make("thead", {}, make("tr", {}, ...letters)),
    make("tbody", {}, ...rows),
  );
}

/**
 * @param {HTMLElement[][]} cells
 * @param {(cell: HTMLElement, corner: Corner) => void} visit
 */
function forEachCell(cells, visit) {
  cells.forEach((own, row) => own.forEach((cell, column) => visit(cell, { row, column })));
}
