/** Joins the three grids to the form. */

import { byId } from "../dom.js";
import { fitsCells, hasRoom, isBlock, namedBlock, NO_ROOM, parseBlock } from "../grid/clipboard.js";
import { Grid } from "../grid/grid.js";
import { toast } from "../toast.js";
import { counted, reasonOf } from "../words.js";
import { COLUMNS } from "./columns.js";
import { setUpFinding, sortBy } from "./finding.js";
import { isBlank, withBlock } from "./form.js";

/**
 * @import { Form, TableName } from "./form.js"
 * @import { Store } from "./store.js"
 * @typedef {(text: string, holds: "pieces" | "stock", pasteAsIs?: () => void) => void} ReadPasted
 */

const TABLES = /** @type {TableName[]} */ (Object.keys(COLUMNS));

/**
 * @param {Store} store
 * @param {ReadPasted} readPasted  takes pasted text that is a list with a layout of its own
 * @returns {Record<TableName, Grid>}
 */
export function setUpTables(store, readPasted) {
  const grids = {
    pieces: makeGrid("pieces", store, readPasted),
    stock: makeGrid("stock", store, readPasted),
    materials: makeGrid("materials", store, readPasted),
  };
  const show = () => {
    for (const id of switchIds()) holdOpenIfUsed(id, store.form);
    for (const table of TABLES)
      grids[table].show(shownColumns(table, store.form), store.form[table]);
    byId("own-settings").hidden = store.form.materials.every(isBlank);
    const rows = store.form.pieces.filter((row) => !isBlank(row)).length;
    byId("pieces-count").textContent = rows ? counted(rows, "row") : "";
  };
  store.subscribe(show);
  setUpFinding(store, "pieces", grids.pieces);
  setUpFinding(store, "stock", grids.stock);
  for (const id of switchIds()) byId(id).addEventListener("change", show);
  document.addEventListener("paste", ({ target, clipboardData }) => {
    const text = clipboardData?.getData("text/plain") ?? "";
    const hasOwnUse = target instanceof Element && target.closest(".grid, input, dialog");
    if (!hasOwnUse && isBlock(text)) readPasted(text, "pieces");
  });
  return grids;
}

/**
 * @param {TableName} table
 * @param {Store} store
 * @param {ReadPasted} readPasted
 */
function makeGrid(table, store, readPasted) {
  return new Grid(byId(`${table}-grid`), table, {
    type(row, key, text) {
      const rows = withBlock(store.form[table], row, [{ [key]: text }]);
      store.change({ [table]: rows }, `${table} ${row} ${key}`);
    },
    remove(row) {
      if (row < store.form[table].length)
        store.change({ [table]: store.form[table].toSpliced(row, 1) });
    },
    sort: (key) => sortBy(store, table, key).catch((error) => toast(reasonOf(error), "bad")),
    paste(row, columns, text) {
      const block = parseBlock(text);
      const fits = hasRoom(block, columns);
      const fill = () =>
        store.change({ [table]: withBlock(store.form[table], row, namedBlock(block, columns)) });
      if (table !== "materials" && !(fits && fitsCells(block, columns))) {
        readPasted(text, table, fits ? fill : undefined);
      } else if (fits) fill();
      else toast(NO_ROOM, "bad");
    },
  });
}

function switchIds() {
  return new Set(TABLES.flatMap((table) => COLUMNS[table].flatMap((each) => each.shownBy ?? [])));
}

/**
 * A column that holds something cannot be hidden, since it would still shape the plan.
 * @param {string} id
 * @param {Form} form
 */
function holdOpenIfUsed(id, form) {
  const box = byId(id, HTMLInputElement);
  box.disabled = TABLES.some((table) =>
    COLUMNS[table].some(
      ({ key, shownBy }) => shownBy === id && form[table].some((row) => row[key]),
    ),
  );
  box.checked ||= box.disabled;
}

/**
 * @param {TableName} table
 * @param {Form} form
 */
function shownColumns(table, { settings }) {
  return COLUMNS[table]
    .filter(({ shownBy }) => !shownBy || byId(shownBy, HTMLInputElement).checked)
    .map((column) => (column.key === "length" ? { ...column, unit: settings.units } : column));
}
