/** The screen of the shop's materials. */

import { COLUMNS } from "../form/columns.js";
import { post } from "../server.js";
import { ask, Fields } from "./asking.js";
import { giveBars } from "./giving.js";
import { List } from "./list.js";
import { button, card } from "./parts.js";
import { shopUnits } from "./rack.js";
import { choosing } from "./table.js";

/**
 * @typedef {object} Material
 * @property {string} name
 * @property {import("../form/form.js").Cells} settings
 * @property {string} units
 * @property {number} version
 * @property {number} offcuts
 * @property {number} bars
 * @property {string} to_buy
 */

const [NAME, ...SETTINGS] = COLUMNS.materials;

/** @type {import("../screens.js").Opener} */
export function materialsScreen() {
  /** @type {Set<string>} */
  const chosen = new Set();
  /** @type {import("./table.js").Column<Material>[]} */
  const columns = [
    choosing(chosen, (/** @type {Material} */ { name }) => [name, name]),
    { label: "Material", cell: (each) => each.name, sort: "name", className: "lead" },
    { label: "Free bars", cell: (each) => each.bars, sort: "bars", className: "figure minor" },
    { label: "Offcuts", cell: (each) => each.offcuts, sort: "offcuts", className: "figure minor" },
    { label: "To buy", cell: (each) => each.to_buy },
    { label: "Settings", cell: settingsOf, className: "minor" },
    { label: "", cell: (each) => button("Settings", () => edit(each)), className: "buttons" },
  ];
  const empty = "A material is listed here once it has stock or settings.";
  const list = new List("page/materials", columns, { sort: "name", empty });
  const buttons = [
    button("Give bars…", async () => giveBars([...chosen], await shopUnits())),
    button("New material", async () => edit({ units: await shopUnits() }), "primary"),
  ];
  return { element: card("Materials", buttons, list.element), refresh: () => list.refresh() };
}

/** @param {Material} material */
function settingsOf({ settings }) {
  const given = SETTINGS.filter(({ key }) => settings[key]);
  return given.map(({ key, label }) => `${label.toLowerCase()} ${settings[key]}`).join(", ");
}

/** @param {Partial<Material>} material */
function edit({ name, settings = {}, units, version = 0 }) {
  const own = SETTINGS.map((each) =>
    each.choices ? { ...each, choices: { ...each.choices, "": "As in the job" } } : each,
  );
  const fields = new Fields(name ? own : [NAME, ...own], settings);
  const about = `A plain length is in ${units}. An empty field leaves the setting to each job.`;
  ask(name ?? "New material", about, fields, {
    async Save() {
      const answer = await post("page/materials", { units, version, cells: fields.cells });
      fields.check(answer.problems);
    },
  });
}
