/** The dialog that adds rows to the shop's rack. */

import { make } from "../dom.js";
import { COLUMNS } from "../form/columns.js";
import { isBlank, isTicked, withBlock } from "../form/form.js";
import { hasRoom, namedBlock, NO_ROOM, parseBlock } from "../grid/clipboard.js";
import { Grid } from "../grid/grid.js";
import { post } from "../server.js";
import { toast } from "../toast.js";
import { counted } from "../words.js";
import { openDialog } from "./asking.js";
import { hint } from "./parts.js";

/**
 * @import { Cells } from "../form/form.js"
 * @import { Problem } from "../form/problems.js"
 */

/** What was typed is still there if the dialog is closed by mistake. @type {readonly Cells[]} */
let unsent = [];

/** @param {string} units */
export function rackColumns(units) {
  /** @type {Record<string, Partial<import("../grid/row.js").Column>>} */
  const own = {
    length: { unit: units, placeholder: "" },
    quantity: { placeholder: (row) => (isTicked(row.offcut) ? "1" : "to buy") },
    material: { placeholder: "" },
  };
  return COLUMNS.stock.map((column) => ({ ...column, ...own[column.key] }));
}

/**
 * @param {string} units
 * @param {readonly Cells[]} [given]
 * @param {() => void} [onAdded]
 */
export function addStock(units, given, onAdded) {
  let rows = given ?? unsent;
  const columns = rackColumns(units);
  const host = make("div", { className: "grid adding-grid" });
  const show = (/** @type {readonly Cells[]} */ changed) => {
    rows = changed;
    if (!given) unsent = rows;
    grid.show(columns, rows);
  };
  const grid = new Grid(host, "new stock", {
    type: (row, key, text) => show(withBlock(rows, row, [{ [key]: text }])),
    remove: (row) => show(rows.toSpliced(row, 1)),
    paste(row, into, text) {
      const block = parseBlock(text);
      if (hasRoom(block, into)) show(withBlock(rows, row, namedBlock(block, into)));
      else about.textContent = NO_ROOM;
    },
  });
  const add = async () => {
    /** @type {{ problems: Problem[] }} */
    const { problems } = await post("page/rack", { units, rows });
    grid.mark(problems);
    if (problems.length) {
      const [{ row, column, message }] = problems;
      grid.goTo(row ?? 0, column);
      const label = columns.find(({ key }) => key === column)?.label.toLowerCase();
      throw new Error(`Row ${(row ?? 0) + 1}, ${label}: ${message}`);
    }
    toast(`${counted(rows.filter((row) => !isBlank(row)).length, "row")} added to the rack.`);
    show([]);
    onAdded?.();
  };
  const about = hint(
    "A row with no quantity is a length that you can buy. A price may be 41.50, 7.20/m or " +
      "1.35/kg. Leave out bars that were bought for a booked plan: they go straight to the saw.",
  );
  openDialog("Add stock to the rack", [host, about], { "Add to the rack": add }, "");
  show(rows);
  grid.goTo(0, "length");
}
