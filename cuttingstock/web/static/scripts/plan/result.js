/** The result of the form's search: its sheets, or the reason why there are none. */

import { byId } from "../dom.js";
import { keep, recall } from "../storage.js";
import { whyNoPlan } from "./search.js";
import { Sheets } from "./sheets.js";

const sheets = new Sheets(byId("takeaway"), byId("report"));

/**
 * @param {string} id
 * @param {import("./search.js").Status} status
 */
export async function showResult(id, status) {
  const failure = whyNoPlan(status);
  sheets.onDraw = () => keepTicks(sheets.material === undefined ? id : `${id} ${sheets.material}`);
  if (failure || !status.plan) sheets.clear();
  else await sheets.show(id, status.plan);
  byId("no-plan").hidden = !failure;
  byId("no-plan-title").textContent = failure?.title ?? "";
  byId("no-plan-reason").textContent = failure?.reason ?? "";
  byId("plan-partly").hidden = !status.plan;
  byId("result").hidden = false;
}

export function hideResult() {
  byId("result").hidden = true;
  sheets.clear();
}

/** @param {boolean} isStale */
export function showStale(isStale) {
  byId("stale").hidden = !isStale;
  byId("book", HTMLButtonElement).disabled = sheets.isOutdated = isStale;
}

export function revealResult() {
  const result = byId("result");
  const isTyping = document.activeElement?.matches("input, select") && !byId("stale").hidden;
  if (isTyping) return;
  result.focus({ preventScroll: true });
  result.scrollIntoView();
}

/**
 * Without a booking, the bars that have been ticked off stay ticked only in this browser.
 * @param {string} view  a plan, or one of its materials
 */
function keepTicks(view) {
  const boxes = [...byId("report").querySelectorAll("input")];
  const ticked = new Set(recall("ticks")?.[view]);
  boxes.forEach((box, at) => (box.checked = ticked.has(at)));
  byId("report").onchange = () => {
    const [id] = view.split(" ");
    const others = Object.entries(recall("ticks") ?? {}).filter(([key]) => key.startsWith(id));
    const places = boxes.flatMap((box, at) => (box.checked ? at : []));
    keep("ticks", { ...Object.fromEntries(others), [view]: places });
  };
}
