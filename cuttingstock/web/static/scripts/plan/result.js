/** The result of a search: the report that the server draws, or the reason why there is none. */

import { byId } from "../dom.js";
import { request } from "../server.js";
import { keep, recall } from "../storage.js";
import { sentence } from "../words.js";

/** @type {Record<string, string>} */
const NO_PLAN = {
  infeasible: "This order cannot be cut as it stands",
  unknown: "No plan was found",
  failed: "The planning failed",
};
// The command's advice ends in flags, for which there are a table and a button here.
const FLAGS = /, (or ask for a partial plan|such as --stock).*$/;
const SPLICE_FLAG = /, as with --splice.*/;
const STYLES = /<style>(.*?)<\/style>/gs;

const reportStyles = new CSSStyleSheet();
document.adoptedStyleSheets = [reportStyles];

/**
 * @param {string} id
 * @param {import("./planner.js").Status} status
 */
export async function showResult(id, { plan, error }) {
  const verdict = plan?.status ?? "failed";
  const title = NO_PLAN[verdict];
  showReport(title ? "" : await (await request(`api/plans/${id}.html`)).text());
  keepTicks(id);
  byId("takeaway").hidden = Boolean(title);
  byId("no-plan").hidden = !title;
  byId("no-plan-title").textContent = title ?? "";
  const reason = (plan?.message ?? error ?? "")
    .replace(SPLICE_FLAG, ' under "More settings".')
    .replace(FLAGS, "");
  byId("no-plan-reason").textContent = title ? sentence(reason) : "";
  byId("plan-partly").hidden = !plan;
  byId("result").hidden = false;
}

/** @param {boolean} isStale */
export function showStale(isStale) {
  byId("stale").hidden = !isStale;
}

export function revealResult() {
  const result = byId("result");
  const isTyping = document.activeElement?.matches("input, select") && !byId("stale").hidden;
  if (isTyping) return;
  result.focus({ preventScroll: true });
  result.scrollIntoView();
}

/**
 * The bars that have been ticked off as cut stay ticked over a reload.
 * @param {string} id
 */
function keepTicks(id) {
  const boxes = [...byId("report").querySelectorAll("input")];
  const ticked = new Set(recall("ticks")?.[id]);
  boxes.forEach((box, at) => (box.checked = ticked.has(at)));
  byId("report").onchange = () =>
    keep("ticks", { [id]: boxes.flatMap((box, at) => (box.checked ? at : [])) });
}

/**
 * This is the only markup that the page takes in. The server has escaped every name in it, and the
 * content security policy would run no script. That also forbids <style>, so those are adopted.
 * @param {string} page  the whole of an HTML report
 */
function showReport(page) {
  const body = page.slice(page.indexOf("<body>"));
  reportStyles.replaceSync([...body.matchAll(STYLES)].map(([, rules]) => rules).join("\n"));
  byId("report").innerHTML = body.replace(STYLES, "");
}
