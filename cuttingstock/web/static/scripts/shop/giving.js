/** The dialog that gives many materials a length to buy, in one step. */

import { withCells } from "../form/form.js";
import { post } from "../server.js";
import { counted } from "../words.js";
import { ask, Fields } from "./asking.js";

/** @import { Cells } from "../form/form.js" */

/**
 * @param {string[]} materials
 * @param {string} units
 * @param {(rows: Cells[]) => void} [keepInJob]  takes the rows in place of the shop
 */
export function giveBars(materials, units, keepInJob) {
  if (!materials.length) throw new Error("tick the materials first");
  const fields = new Fields(
    [
      { key: "length", label: "Length", unit: units, width: 0 },
      { key: "cost", label: "Price", width: 0, placeholder: "41.50 or 1.35/kg" },
    ],
    {},
  );
  const rows = () => materials.map((material) => withCells(fields.cells, { material }));
  const keepInShop = async () => {
    fields.check((await post("page/rack", { units, rows: rows() })).problems);
  };
  const title = `Bars to buy for ${counted(materials.length, "material")}`;
  ask(title, materials.join(", "), fields, {
    ...(keepInJob && { "For this job only": async () => keepInJob(rows()) }),
    "Keep in the shop": keepInShop,
  });
}
