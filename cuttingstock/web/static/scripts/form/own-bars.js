/**
 * Counted bars in the form are known only to this browser, and serve one job. This moves them to the
 * shop. Those of a form from before the shop were its user's whole rack, so they are also set aside,
 * where no example and no dropped order can replace them.
 */

import { byId } from "../dom.js";
import { addStock } from "../shop/adding.js";
import { keep, recall } from "../storage.js";
import { isBlank, isCounted, withCells } from "./form.js";

/** @import { Cells, Form } from "./form.js" */

/** @param {import("./store.js").Store} store */
export function setUpOwnBars(store) {
  const kept = recall("form");
  if (kept && !kept.job && store.form.stock.some(isCounted)) keep("rack", countedBars(store.form));
  const show = () => {
    const { stock, job } = store.form;
    byId("own-bars").hidden = Boolean(job?.id) || !stock.some(isCounted);
    byId("earlier-rack").hidden = !recall("rack") || holdsEarlierRack(store.form);
  };
  const forget = () => {
    keep("rack", null);
    show();
  };
  store.subscribe(show);
  byId("move-to-rack").addEventListener("click", () => {
    const { units, rows } = countedBars(store.form);
    addStock(units, rows, () => {
      handOver(store.form);
      store.startAfresh({ stock: store.form.stock.filter((row) => !isCounted(row)) });
    });
  });
  byId("forget-earlier").addEventListener("click", forget);
  byId("move-earlier").addEventListener("click", () => {
    const earlier = recall("rack");
    if (earlier) addStock(earlier.units, earlier.rows, forget);
    show();
  });
}

/** The shop has this form's counted bars now, and must not be given them again. @param {Form} form */
export function handOver(form) {
  if (holdsEarlierRack(form)) keep("rack", null);
}

/** Whether its stock is that rack, perhaps edited. @param {Form} form */
function holdsEarlierRack({ stock }) {
  /** @type {Cells[]} */
  const rows = recall("rack")?.rows ?? [];
  const lengths = new Set(stock.filter(isCounted).map((row) => row.length));
  return 2 * rows.filter((row) => lengths.has(row.length)).length > rows.length;
}

/** Where the pieces have one material, a bar that names none is of it. @param {Form} form */
function countedBars({ stock, pieces, settings }) {
  const names = new Set(pieces.filter((row) => !isBlank(row)).map((row) => row.material ?? ""));
  const [only = ""] = names.size === 1 ? names : [];
  const rows = stock.filter(isCounted).map((row) => withCells({ material: only }, row));
  return { units: settings.units, rows };
}
