/** Joins the controls that have a `data-setting` to the form. */

import { byId, makeOptions } from "../dom.js";
import { TURNS } from "./columns.js";
import { withCells } from "./form.js";

/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

/** The controls, by the key of their setting. */
export const SETTINGS = new Map(
  [.../** @type {NodeListOf<Control>} */ (document.querySelectorAll("[data-setting]"))].map(
    (control) => [control.dataset.setting ?? "", control],
  ),
);

/** @param {import("./store.js").Store} store */
export function setUpSettings(store) {
  byId("turns").append(...makeOptions({ "": "Not at all", ...TURNS }));
  store.subscribe(({ settings }) => {
    byId("splice-rules").hidden = !settings.splice && !settings.diameter;
  });
  for (const [key, control] of SETTINGS) {
    control.autocomplete = "off";
    if (key === "units") continue; // see units.js
    let untyped = "";
    control.addEventListener("focus", () => (untyped = control.value));
    control.onkeydown = (event) => {
      if (event.key !== "Escape" || control.value === untyped) return;
      store.change({ settings: withCells(store.form.settings, { [key]: untyped }) }, key);
    };
    control.addEventListener("input", () => {
      store.change({ settings: withCells(store.form.settings, { [key]: control.value }) }, key);
    });
    store.subscribe(({ settings }) => {
      const text = settings[key] ?? "";
      if (control.value !== text) control.value = text;
    });
  }
}
