/** The form and the shop's jobs: saving it as one, and saying which one it is changing. */

import { byId } from "../dom.js";
import { goTo } from "../screens.js";
import { post } from "../server.js";
import { onPress, toast } from "../toast.js";
import { forNextJob, isCounted, newTie } from "./form.js";
import { handOver } from "./own-bars.js";

/** @import { Store } from "./store.js" */

/**
 * @param {Store} store
 * @param {import("./checker.js").Checker} checker
 */
export function setUpStoredJob(store, checker) {
  store.subscribe(({ job }) => {
    byId("changing").hidden = !job?.id;
    byId("changing-job").textContent = `You are changing job ${job?.id}.`;
  });
  byId("untie").addEventListener("click", () => {
    store.change({ job: newTie(), stock: store.form.stock.filter((row) => !isCounted(row)) });
  });
  onPress(byId("save-job"), async () => {
    const { job } = store.form;
    const order = await checker.demandOrder({ is_saving: true });
    if (!order) return;
    const { id } = await post("page/jobs", { order, job });
    leaveToTheShop(store, `jobs/${id}`);
  });
}

/**
 * The job now lives in the shop. It leaves the form, which could only store it a second time.
 * @param {Store} store
 * @param {string} address  where it is now
 */
export function leaveToTheShop(store, address) {
  const hasOwnBars = store.form.stock.some(isCounted);
  handOver(store.form);
  store.startAfresh(forNextJob(store.form, { keepsCounted: false }));
  if (hasOwnBars) toast("The job has taken its counted bars with it.");
  goTo(address);
}
