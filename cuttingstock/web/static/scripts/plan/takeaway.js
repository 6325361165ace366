/** The buttons above a plan: print it, download it, or make its rack the next job's stock. */

import { byId } from "../dom.js";
import { download } from "../server.js";
import { onPress } from "../toast.js";

/**
 * @param {() => string} planId  of the plan in sight
 */
export function setUpTakeaway(planId) {
  byId("print").addEventListener("click", () => print());
  for (const button of byId("takeaway").querySelectorAll("button")) {
    const { file } = button.dataset;
    if (file) onPress(button, () => download(`api/plans/${planId()}${file}`));
  }
}
