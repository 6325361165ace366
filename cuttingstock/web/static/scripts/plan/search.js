/** Following the server's search for a plan, to its end. */

import { post, requestJson } from "../server.js";
import { sentence } from "../words.js";

/**
 * @typedef {object} Plan
 * @property {string} status
 * @property {string} [message]
 * @property {{ pieces: { material?: string }[] }} order
 * @property {{ pieces: { piece: number }[] }[]} patterns
 * @typedef {object} Status
 * @property {"waiting" | "running" | "done" | "failed"} state
 * @property {string | null} cost_text
 * @property {string | null} lower_bound_text
 * @property {boolean} compiling
 * @property {string | null} error
 * @property {Plan | null} plan
 */

// Most orders are done at once, so the first looks come quickly.
const FIRST_PAUSE_MILLISECONDS = 25;
const LONGEST_PAUSE_MILLISECONDS = 250;

/** @type {Record<string, string>} */
const NO_PLAN = {
  infeasible: "This order cannot be cut as it stands",
  unknown: "No plan was found",
  failed: "The planning failed",
};
// The command's advice ends in flags, for which there are a table and a button here.
const FLAGS = /, (or ask for a partial plan|such as --stock).*$/;
const SPLICE_FLAG = /, as with --splice.*/;

/**
 * @param {string} id
 * @param {() => boolean} wantsStop
 * @param {(status: Status, seconds: number, isStopping: boolean) => void} onProgress
 * @returns {Promise<Status | undefined>} nothing if it is stopped before its search begins
 */
export async function awaitEnd(id, wantsStop, onProgress) {
  let began = performance.now();
  for (let pause = FIRST_PAUSE_MILLISECONDS; ; pause += FIRST_PAUSE_MILLISECONDS) {
    const isStopping = wantsStop();
    if (isStopping) await post(`api/plans/${id}/stop`);
    /** @type {Status} */
    const status = await requestJson(`api/plans/${id}`);
    if (status.state === "done" || status.state === "failed") return status;
    if (status.state === "waiting" || status.compiling) {
      if (isStopping) return undefined;
      began = performance.now();
    }
    onProgress(status, (performance.now() - began) / 1000, isStopping);
    await new Promise((wake) => setTimeout(wake, Math.min(pause, LONGEST_PAUSE_MILLISECONDS)));
  }
}

/** @param {Status} status */
export function whyNoPlan({ plan, error }) {
  const title = NO_PLAN[plan?.status ?? "failed"];
  const reason = (plan?.message ?? error ?? "")
    .replace(SPLICE_FLAG, ' under "More settings".')
    .replace(FLAGS, "");
  return title ? { title, reason: sentence(reason) } : undefined;
}
