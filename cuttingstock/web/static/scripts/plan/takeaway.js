/** The buttons above a plan: print it, download it, or make its rack the next job's stock. */

import { byId } from "../dom.js";
import { download, requestJson } from "../server.js";
import { onPress, toast } from "../toast.js";

/**
 * @param {import("../form/store.js").Store} store
 * @param {() => string} planId  of the plan in sight
 */
export function setUpTakeaway(store, planId) {
  byId("print").addEventListener("click", () => print());
  for (const button of byId("takeaway").querySelectorAll("button")) {
    const { file } = button.dataset;
    if (file) onPress(button, () => download(`api/plans/${planId()}${file}`));
  }
  onPress(byId("use-rack"), async () => {
    const stock = await requestJson(`page/rack/${planId()}?units=${store.form.settings.units}`);
    store.change({ stock });
    byId("stock").scrollIntoView({ block: "nearest" });
    toast("The stock is now the rack after this job. New job clears the pieces for the next one.");
  });
}
