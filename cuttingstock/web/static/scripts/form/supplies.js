/** The materials of the pieces, with the stock that there is of each, here and in the shop. */

import { byId, make } from "../dom.js";
import { giveBars } from "../shop/giving.js";
import { actions, button, whenChanged } from "../shop/parts.js";
import { choosing, table } from "../shop/table.js";
import { counted } from "../words.js";
import { isBlank, withCells } from "./form.js";

/**
 * @import { Store } from "./store.js"
 * @typedef {object} Supply
 * @property {string | null} material
 * @property {number} rows  of pieces
 * @property {number} own  rows of the form's stock that serve it
 * @property {string} shop  in words
 * @property {boolean} has_kerf  in the shop
 * @property {string | null} alike  a name that may be meant
 */

/**
 * @param {Store} store
 * @param {import("./checker.js").Checker} checker
 */
export function setUpSupplies(store, checker) {
  /** @type {Set<string>} */
  const chosen = new Set();
  const showNames = whenChanged((/** @type {string[]} */ names) =>
    byId("material-names").replaceChildren(...names.map((value) => make("option", { value }))),
  );
  const showSupplies = whenChanged((/** @type {Supply[]} */ supplies) => {
    chosen.clear();
    for (const { material, own, shop } of supplies) {
      if (material && !own && !shop) chosen.add(material);
    }
    byId("supplies").hidden = !supplies.some(({ material, shop }) => material || shop);
    byId("supplies-table").replaceChildren(table(columns(store, chosen), supplies));
  });
  checker.subscribe(({ names, supplies }) => {
    const typing = document.activeElement instanceof HTMLInputElement && document.activeElement;
    showNames(names.filter((name) => !typing || name !== typing.value));
    showSupplies(supplies);
  });
  const keepInJob = (/** @type {import("./form.js").Cells[]} */ rows) =>
    store.change({ stock: [...store.form.stock.filter((row) => !isBlank(row)), ...rows] });
  const give = () => giveBars([...chosen], store.form.settings.units, keepInJob);
  byId("supplies-head").append(button("Give bars…", give));
}

/**
 * @param {Store} store
 * @param {Set<string>} chosen
 * @returns {import("../shop/table.js").Column<Supply>[]}
 */
function columns(store, chosen) {
  return [
    choosing(chosen, (/** @type {Supply} */ { material }) =>
      material ? [material, material] : undefined,
    ),
    { label: "Material", cell: ({ material }) => material ?? "None", className: "lead" },
    { label: "Rows", cell: ({ rows }) => rows, className: "figure minor" },
    { label: "Stock", cell: (supply) => stockOf(supply, store) },
  ];
}

/**
 * @param {Supply} supply
 * @param {Store} store
 */
function stockOf({ material, own, shop, alike }, store) {
  const places = [own && `${counted(own, "row")} above`, shop && `In the shop: ${shop}`];
  const words = places.filter(Boolean).join(". ");
  const stock = words || make("strong", { className: "wanting" }, "No bars");
  if (!alike) return stock;
  const rename = (/** @type {readonly import("./form.js").Cells[]} */ rows) =>
    rows.map((row) =>
      row.material?.trim() === material ? withCells(row, { material: alike }) : row,
    );
  const mend = button(`Yes, ${alike}`, () => store.change({ pieces: rename(store.form.pieces) }));
  return actions(stock, make("span", { className: "wanting" }, `Is “${alike}” meant?`), mend);
}
