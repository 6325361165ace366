/** The bar with the one button: whether the order is ready, and how far its search has come. */

import { byId } from "../dom.js";
import { isTicked } from "../form/form.js";
import { counted } from "../words.js";

/**
 * @import { Form } from "../form/form.js"
 * @import { Status } from "./search.js"
 */

const COMPILING = "Getting the solver ready. This happens once, and may take a minute.";

/**
 * @param {Form} form
 * @param {import("../form/checker.js").Verdict} verdict
 */
export function showReadiness(form, { pieces, problems, supplies }) {
  if (problems.length) return say("Mend what is marked in red, then plan.", "bad");
  if (pieces === null) return say("Fill in the pieces and the stock, then plan.");
  const ready = `${counted(pieces, "piece")} ${form.job?.id ? "in the job" : "to cut"}.`;
  const doubt = doubtAbout(form, supplies.length > 0 && supplies.every((each) => each.has_kerf));
  return doubt ? say(`${ready} ${doubt}`, "caution") : say(ready);
}

/**
 * What is allowed, but more often forgotten than meant.
 * @param {Form} form
 * @param {boolean} hasShopKerf
 */
function doubtAbout({ settings, pieces, stock, materials }, hasShopKerf) {
  const named = pieces.find((row) => row.material)?.material;
  if (named && stock.some((row) => isTicked(row.offcut) && !row.material)) {
    return `An offcut has no material, so it is taken to be ${named}.`;
  }
  if (!hasShopKerf && ![settings, ...materials].some((row) => row.kerf?.trim())) {
    return "The kerf is empty, so nothing is allowed for the blade.";
  }
  const toBuy = stock.filter((row) => row.length && !isTicked(row.offcut));
  if (toBuy.some((row) => row.cost) && toBuy.some((row) => !row.cost)) {
    return "Some bars have no price, so their length stands in for it.";
  }
  return undefined;
}

/** @param {string} reason */
export function showFailure(reason) {
  say(reason, "bad");
}

/** @param {boolean} isBusy */
export function showBusy(isBusy) {
  byId("plan").textContent = isBusy ? "Stop" : "Plan the cuts";
  byId("plan").classList.toggle("primary", !isBusy);
  for (const id of ["plan-again", "plan-partly"]) byId(id, HTMLButtonElement).disabled = isBusy;
  byId("spinner").hidden = !isBusy;
  byId("figures").hidden = true;
  if (isBusy) say("Planning…");
}

/**
 * @param {Status} status
 * @param {number} seconds
 * @param {boolean} isStopping
 */
export function showProgress(status, seconds, isStopping) {
  const isSearching = status.state === "running" && !status.compiling;
  byId("figures").hidden = !isSearching;
  byId("cost").textContent = status.cost_text ?? "none yet";
  byId("bound").textContent = status.lower_bound_text ?? "…";
  byId("elapsed").textContent = `${Math.floor(seconds)} s`;
  if (status.compiling) say(COMPILING);
  else if (!isSearching) say("Waiting for the solver…");
  else say(isStopping ? "Stopping…" : "Searching. Stop keeps the best plan so far.");
}

/**
 * @param {string} text
 * @param {"" | "caution" | "bad"} [tone]
 */
function say(text, tone = "") {
  const line = byId("status");
  if (line.textContent !== text) line.textContent = text; // a screen reader says each new one
  line.className = `status ${tone}`;
}
