/** The screen of a plan for stored jobs: its search, its booking, and its sheets ever after. */

import { make } from "../dom.js";
import { awaitEnd, whyNoPlan } from "../plan/search.js";
import { Sheets } from "../plan/sheets.js";
import { goTo, refresh } from "../screens.js";
import { post, Refusal, request, requestJson } from "../server.js";
import { toast } from "../toast.js";
import { counted, reasonOf } from "../words.js";
import { confirmFirst } from "./asking.js";
import { actions, button, callout, link, meter, whenChanged } from "./parts.js";

/**
 * @typedef {object} Booking
 * @property {string} id
 * @property {number} number
 * @property {string} name
 * @property {string} booked
 * @property {string | null} released
 * @property {number} bars
 * @property {number} cut
 * @typedef {object} Pattern
 * @property {number} first_bar
 * @property {number} bars
 * @property {string | null} material
 * @property {number | null} first_offcut
 * @typedef {{ cut: number[], patterns: Pattern[], jobs: { id: number, name: string | null }[] }} Bars
 * @typedef {Omit<Booking, "cut"> & Bars} Progress
 */

const NOT_BOOKED = 409;
const RELEASING = "Its uncut bars are free again, and their pieces open.";
const LOOSE_SEGMENTS =
  "A spliced piece that lacks a segment is open as a whole: add its cut segments to the rack as offcuts.";

/** @type {import("./table.js").Column<Booking>[]} */
export const PLAN_COLUMNS = [
  { label: "Plan", cell: (plan) => link(titleOf(plan), `plans/${plan.id}`), className: "lead" },
  { label: "Booked", cell: (plan) => plan.booked, className: "minor" },
  { label: "Bars", cell: meterOf },
  {
    label: "",
    cell: ({ id, released, cut, bars }) =>
      released || cut === bars ? null : link("Cut it", `saw/${id}`, "button primary"),
    className: "buttons",
  },
];

/** @param {{ number: number, name: string }} plan */
export function titleOf({ number, name }) {
  return `Plan ${number}: ${name}`;
}

/** @param {{ cut: number, bars: number, released: string | null }} plan */
export function meterOf({ cut, bars, released }) {
  return meter(cut, bars, `${cut} of ${counted(bars, "bar")} cut${released ? ", released" : ""}`);
}

/**
 * @param {string} id
 * @param {number} bar
 * @param {boolean} isCut
 */
export function tick(id, bar, isCut) {
  return request(`api/plans/${id}/bars/${bar}`, undefined, isCut ? "PUT" : "DELETE");
}

/** @type {import("../screens.js").Opener} */
export function planScreen(id) {
  const state = make("div", { className: "stack unprinted" });
  const [takeaway, report] = [make("div"), make("div", { id: "sheets" })];
  const element = make("section", { className: "card" }, state, takeaway, report);
  const sheets = new Sheets(takeaway, report);
  const drawState = whenChanged((/** @type {Progress | null} */ progress) =>
    state.replaceChildren(...(progress ? booked(progress, report) : [unbooked(id)])),
  );
  /** @type {ReturnType<typeof search> | undefined} */
  let searched;
  /** @type {string | undefined} */
  let stamp;
  return {
    element,
    async refresh() {
      const plan = await (searched ??= search(id, state)).catch((error) => {
        searched = undefined;
        throw error;
      });
      if (!plan) return;
      const progress = await progressOf(id);
      drawState(progress);
      sheets.onDraw = () => linkBoxes(report, sheets.material, progress);
      const latest = `${progress?.booked} ${progress?.released}`;
      if (latest === stamp) sheets.onDraw();
      else await sheets.show(id, plan);
      stamp = latest;
    },
  };
}

/**
 * @param {string} id
 * @param {HTMLElement} host
 */
async function search(id, host) {
  let isStopping = false;
  const stop = button("Stop", () => (isStopping = true));
  const line = callout("Planning…", "", stop);
  const status = await awaitEnd(
    id,
    () => isStopping,
    ({ cost_text: cost, lower_bound_text: bound }) => {
      const figures = cost ? ` The best so far is ${cost}, and no plan can beat ${bound}.` : "";
      line.firstChild?.replaceWith(make("p", {}, `Planning…${figures}`));
      if (!line.isConnected) host.replaceChildren(line);
    },
  );
  const failure = status ? whyNoPlan(status) : { title: "Stopped", reason: "Nothing was planned." };
  if (!failure) return status?.plan;
  const back = link("Back to the jobs", "jobs", "button");
  host.replaceChildren(callout(`${failure.title}. ${failure.reason}`, "bad reason", back));
  return undefined;
}

/**
 * @param {string} id
 * @returns {Promise<Progress | null>}
 */
function progressOf(id) {
  return requestJson(`api/plans/${id}/bars`).catch((error) => {
    if (error instanceof Refusal && error.status === NOT_BOOKED) return null;
    throw error;
  });
}

/** @param {string} id */
function unbooked(id) {
  const book = button("Book", () => post(`api/plans/${id}/book`).then(refresh), "primary");
  return callout("Not booked yet. Booking reserves its bars and pieces.", "caution", book);
}

/**
 * @param {Progress} progress
 * @param {HTMLElement} report
 */
function booked(progress, report) {
  const { id, bars, cut, released, jobs } = progress;
  const release = () => {
    const loose = cut.length && report.querySelector(".splice") ? LOOSE_SEGMENTS : "";
    confirmFirst("Release this plan?", `${RELEASING} ${loose}`, {
      "Release it": () => post(`api/plans/${id}/release`),
    });
  };
  const isToCut = !released && cut.length < bars;
  const line = actions(
    meterOf({ ...progress, cut: cut.length }),
    make("span", { className: "spacer" }),
    ...jobs.map((job) => link(job.name ?? `Job ${job.id}`, `jobs/${job.id}`, "button quiet")),
    ...(isToCut ? [button("Release", release), button("Cut it", () => goTo(`saw/${id}`))] : []),
  );
  return [line];
}

/**
 * The boxes on the sheets are the saw's ticks. In a long pattern, each stands for several bars.
 * @param {HTMLElement} report
 * @param {string | undefined} material
 * @param {Progress | null} progress
 */
function linkBoxes(report, material, progress) {
  const cut = new Set(progress?.cut);
  const shown = progress?.patterns.filter((p) => [undefined, p.material ?? ""].includes(material));
  report.querySelectorAll(".pattern:not(.splice)").forEach((section, at) => {
    for (const box of section.querySelectorAll("input")) {
      box.disabled = !shown;
      if (!progress || !shown) continue;
      const [first, last = first] = (box.parentElement?.textContent ?? "").split("–").map(Number);
      const start = shown[at].first_bar + first - 1;
      const bars = Array.from({ length: last - first + 1 }, (_, n) => start + n);
      box.checked = bars.every((bar) => cut.has(bar));
      box.onchange = async () => {
        const isCut = box.checked;
        try {
          for (const bar of bars) await tick(progress.id, bar, isCut);
        } catch (error) {
          toast(reasonOf(error), "bad");
        }
        await refresh();
      };
    }
  });
}
