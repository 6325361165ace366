/** How what was read goes into the form. */

import { isBlank } from "../form/form.js";

/**
 * @import { Form } from "../form/form.js"
 * @import { Holds } from "./reading.js"
 */

const LENGTH_SETTINGS = ["kerf", "trim", "trim_end", "min_offcut", "depth", "clamp", "max_scrap"];
const NO_NESTING = { depth: "0", turns: "none" };

/**
 * Whether the form has lengths whose meaning would change with its units.
 * @param {Form} form
 */
export function dependsOnUnits({ settings, pieces, stock, materials }) {
  const hasRows = ![...pieces, ...stock, ...materials].every(isBlank);
  return (
    hasRows || [...LENGTH_SETTINGS, "splice", "diameter", "setup_cost"].some((key) => settings[key])
  );
}

/**
 * A whole order replaces all but the ways of searching, which no order holds.
 * @param {Form} form
 * @param {Form} read
 * @returns {Form}
 */
export function withOrder(form, read) {
  const searching = Object.entries(form.settings).filter(([key]) =>
    ["tidy", "time_limit"].includes(key),
  );
  return { ...read, settings: { ...Object.fromEntries(searching), ...read.settings } };
}

/**
 * A list brings its rows, and such stock and settings as it states. The rest stays.
 * @param {Form} form
 * @param {Form} read
 * @param {Holds} holds
 * @param {boolean} adds  whether the rows go after those that are there
 * @returns {Partial<Form>}
 */
export function withList(form, read, holds, adds) {
  const { trim_end, ...others } = form.settings;
  const kept = read.settings.trim || !trim_end ? others : form.settings;
  const rows = adds ? [...form[holds], ...read[holds]] : read[holds];
  const changes = { settings: { ...kept, ...read.settings }, [holds]: rows };
  if (holds === "stock") return changes;
  const notes = [...new Set([...(adds ? form.notes : []), ...read.notes])];
  const keepsStock = !read.stock.length || (adds && form.stock.length);
  const materials = withMaterials(form, read, adds);
  return { ...changes, notes, materials, stock: keepsStock ? form.stock : read.stock };
}

/**
 * Mitres from two lists may lie in different planes, so they nest only once the user says how.
 * @param {Form} form
 * @param {Form} read
 * @param {boolean} adds
 */
function withMaterials(form, read, adds) {
  const angled = form.pieces.filter((row) => adds && (row.start_angle || row.end_angle));
  const mitred = new Set(angled.map((row) => row.material));
  const brought = new Set(read.materials.map((row) => row.material));
  const merged = read.materials.map((row) => ({
    ...form.materials.find(({ material }) => material === row.material),
    ...row,
    ...(row.depth && mitred.has(row.material) ? NO_NESTING : {}),
  }));
  return [...form.materials.filter((row) => !brought.has(row.material)), ...merged];
}
