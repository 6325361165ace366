/** A change of the units. Lengths keep their size, unless they were meant in the new unit. */

import { byId, make } from "../dom.js";
import { dependsOnUnits } from "../opening/merging.js";
import { post } from "../server.js";
import { toast } from "../toast.js";
import { reasonOf } from "../words.js";
import { fingerprint, withCells } from "./form.js";

/** @param {import("./store.js").Store} store */
export function setUpUnits(store) {
  const choice = byId("units", HTMLSelectElement);
  const offer = byId("reread");
  store.subscribe(({ settings }) => {
    choice.value = settings.units;
    offer.hidden = true;
  });
  const change = async (/** @type {string} */ units) => {
    const before = store.form;
    const stated = dependsOnUnits(before)
      ? { ...before, ...(await post("page/units", before)) }
      : before;
    if (store.form !== before) return change(units);
    store.change({ ...stated, settings: withCells(stated.settings, { units }) });
    if (fingerprint(stated) === fingerprint(before)) return undefined;
    const name = choice.selectedOptions[0].text;
    const reread = make("button", { className: "button" }, `I meant ${name}`);
    reread.onclick = () => store.change({ ...before, settings: { ...before.settings, units } });
    const kept = `The lengths that you had typed are still in ${before.settings.units}.`;
    offer.replaceChildren(make("p", {}, kept), reread);
    offer.hidden = false;
    return undefined;
  };
  choice.addEventListener("input", () =>
    change(choice.value).catch((error) => {
      choice.value = store.form.settings.units;
      toast(reasonOf(error), "bad");
    }),
  );
}
