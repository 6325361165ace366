/** The buttons of the masthead, which act on the whole form, and the keys for undo and redo. */

import { byId } from "../dom.js";
import { isEditing } from "../screens.js";
import { download } from "../server.js";
import { onPress, toast } from "../toast.js";
import { EXAMPLE } from "./example.js";
import { forNextJob, newTie } from "./form.js";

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
    store.change({ ...EXAMPLE, job: newTie() });
    byId("plan").focus();
  });
  byId("new-job").addEventListener("click", () => {
    store.change(forNextJob(store.form, { keepsCounted: !store.form.job?.id }));
    toast("The pieces are cleared. The stock and the saw’s settings stay.");
  });
  onPress(byId("save-order"), async () => {
    const order = await checker.demandOrder({ is_saving: true });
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
    if ((key !== "z" && key !== "y") || !isEditing()) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) store.redo();
    else store.undo();
  });
}
