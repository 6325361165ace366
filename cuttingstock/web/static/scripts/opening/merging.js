/** How what was read goes into the form. */

import { isBlank } from "../form/form.js";

/**
 * @import { Form } from "../form/form.js"
 * @import { Holds } from "./reading.js"
 */

const LENGTH_SETTINGS = ["kerf", "trim", "trim_end", "min_offcut", "depth"];

/**
 * Whether the form has lengths whose meaning would change with its units.
 * @param {Form} form
 */
export function dependsOnUnits({ settings, pieces, stock, materials }) {
  const hasRows = ![...pieces, ...stock, ...materials].every(isBlank);
  return hasRows || LENGTH_SETTINGS.some((key) => settings[key]);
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
  const brought = new Set(read.materials.map((row) => row.material));
  const materials = [
    ...form.materials.filter((row) => !brought.has(row.material)),
    ...read.materials,
  ];
  return { ...changes, notes, materials, stock: keepsStock ? form.stock : read.stock };
}
