/** The screens of the rack and of its movements. */

import { byId, make, makeOptions } from "../dom.js";
import { refresh } from "../screens.js";
import { download, post, requestJson } from "../server.js";
import { counted } from "../words.js";
import { addStock, rackColumns } from "./adding.js";
import { ask, confirmFirst, Fields } from "./asking.js";
import { List } from "./list.js";
import { actions, button, card, hint, link } from "./parts.js";

/**
 * @typedef {object} Lot
 * @property {number} id
 * @property {"offcuts" | "bars" | "to_buy"} kind
 * @property {string | null} material
 * @property {string | null} name
 * @property {string} length
 * @property {string | null} price
 * @property {number} held
 * @property {number} reserved
 * @property {number} version
 * @property {import("../form/form.js").Cells} cells
 * @property {string} units
 * @typedef {{ id: number, at: string, says: string, is_taken_back: boolean }} Movement
 */

/** @type {import("./table.js").Column<Lot>[]} */
const LOT_COLUMNS = [
  { label: "No.", cell: (lot) => `#${lot.id}`, sort: "number", className: "whole" },
  { label: "Material", cell: materialOf, sort: "material", className: "lead" },
  { label: "Length", cell: (lot) => lot.length, sort: "length", className: "figure" },
  { label: "On the rack", cell: heldOf },
  { label: "Price", cell: (lot) => lot.price, className: "figure minor" },
  { label: "Name", cell: (lot) => lot.name, className: "minor" },
  { label: "", cell: (lot) => button("Correct", () => correct(lot)), className: "buttons" },
];

/** @type {import("./table.js").Column<Movement>[]} */
const MOVEMENT_COLUMNS = [
  { label: "When", cell: (movement) => movement.at, sort: "number" },
  { label: "What", cell: (movement) => movement.says },
  {
    label: "",
    cell: (each) => (each.is_taken_back ? "taken back" : button("Take back", () => takeBack(each))),
    className: "buttons",
  },
];

/** The shop's units, if the rack's screen is in sight. */
export function rackUnits() {
  return document.querySelector("#rack-screen") && byId("rack-units", HTMLSelectElement).value;
}

export function shopUnits() {
  return requestJson("page/shop").then((shop) => /** @type {string} */ (shop.units));
}

/** @type {import("../screens.js").Opener} */
export function rackScreen() {
  const empty =
    "The rack is empty. Add a delivery, your offcuts, and the lengths that you can buy.";
  const list = new List("page/rack", LOT_COLUMNS, { sort: "material", empty });
  list.addSearch("least", "At least this long");
  const names = { mm: "mm", cm: "cm", m: "metres", in: "inches", ft: "feet" };
  const units = make("select", { id: "rack-units", className: "search" }, ...makeOptions(names));
  units.onchange = () => post("page/shop", { units: units.value }).finally(refresh);
  const file = hint();
  const buttons = [
    link("Movements", "movements", "button"),
    button("Open a rack file…", () => byId("open-stock").click()),
    button("Add stock", () => addStock(units.value), "primary"),
  ];
  const keeping = actions(
    make("label", { className: "tick" }, "Show lengths in", units),
    make("span", { className: "spacer" }),
    button("Excel", () => download("page/rack.xlsx")),
    button("CSV", () => download("page/rack.csv")),
    button("Backup", () => download("page/backup")),
  );
  const element = card("The rack", buttons, list.element, keeping, file);
  element.id = "rack-screen";
  return {
    element,
    async refresh() {
      const [shop] = await Promise.all([requestJson("page/shop"), list.refresh()]);
      units.value = shop.units;
      file.textContent = `The rack, the jobs and their plans are kept in ${shop.path}`;
    },
  };
}

/** @type {import("../screens.js").Opener} */
export function movementsScreen() {
  const empty = "Nothing has been added, booked or cut yet.";
  const list = new List("page/movements", MOVEMENT_COLUMNS, { sort: "-number", empty });
  const element = card("Movements", [link("The rack", "rack", "button")], list.element);
  return { element, refresh: () => list.refresh() };
}

/** @param {Lot} lot */
function materialOf({ material, kind }) {
  if (material) return material;
  if (kind !== "offcuts") return make("em", {}, kind === "to_buy" ? "any" : "none");
  return make("strong", { className: "wanting" }, "Needs a material");
}

/** @param {Lot} lot */
function heldOf({ kind, held, reserved }) {
  if (kind === "to_buy") return make("em", {}, "to buy");
  const all = counted(held, kind === "bars" ? "bar" : "offcut");
  return reserved ? `${all}, ${reserved === held ? "" : `${reserved} `}reserved` : all;
}

/** @param {Lot} lot */
function correct({ id, cells, units, version }) {
  const fields = new Fields(rackColumns(units), cells);
  const send = async (/** @type {object | null} */ changed) => {
    fields.check((await post(`page/rack/${id}`, { units, version, cells: changed })).problems);
  };
  ask(`Correct #${id}`, "The quantity counts the reserved bars too.", fields, {
    "Remove from the rack": () => send(null),
    Save: () => send(fields.cells),
  });
}

/** @param {Movement} movement */
function takeBack({ id, says }) {
  confirmFirst("Take this back?", says, {
    "Take it back": () => post(`page/movements/${id}/back`),
  });
}
