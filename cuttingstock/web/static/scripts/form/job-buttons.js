/** The buttons of the masthead, which act on the whole form, and the keys for undo and redo. */

import { byId } from "../dom.js";
import { download } from "../server.js";
import { onPress, toast } from "../toast.js";
import { EXAMPLE } from "./example.js";
import { withCells } from "./form.js";

/**
 * @import { Checker } from "./checker.js"
 * @import { Store } from "./store.js"
 */

/**
 * @param {Store} store
 * @param {Checker} checker
 */
export function setUpJobButtons(store, checker) {
  setUpUndo(store);
  byId("example").addEventListener("click", () => {
    if (store.form.pieces.length) toast("This is the example. Undo brings your own order back.");
    store.change(EXAMPLE);
    byId("plan").focus();
  });
  byId("new-job").addEventListener("click", () => {
    store.change({ pieces: [], notes: [], settings: withCells(store.form.settings, { name: "" }) });
    toast("The pieces are cleared. The stock and the saw’s settings stay.");
  });
  onPress(byId("save-order"), async () => {
    const order = await checker.demandOrder();
    if (order) await download("page/order.yaml", order);
  });
}

/** @param {Store} store */
function setUpUndo(store) {
  const [undo, redo] = ["undo", "redo"].map((id) => byId(id, HTMLButtonElement));
  undo.addEventListener("click", () => store.undo());
  redo.addEventListener("click", () => store.redo());
  store.subscribe(() => {
    undo.disabled = !store.canUndo;
    redo.disabled = !store.canRedo;
  });
  document.addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
    if ((key !== "z" && key !== "y") || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) store.redo();
    else store.undo();
  });
}
