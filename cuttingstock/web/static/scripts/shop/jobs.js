/** The screens of the jobs: their list, and one of them. */

import { make } from "../dom.js";
import { isCounted, newTie, searching, withCells } from "../form/form.js";
import { goTo } from "../screens.js";
import { post, request, requestJson } from "../server.js";
import { toast } from "../toast.js";
import { counted, matches } from "../words.js";
import { ask, confirmFirst, Fields } from "./asking.js";
import { List } from "./list.js";
import { button, callout, card, hint, link, meter, whenChanged } from "./parts.js";
import { PLAN_COLUMNS } from "./plans.js";
import { choosing, table } from "./table.js";

/**
 * @import { Cells } from "../form/form.js"
 * @import { Store } from "../form/store.js"
 * @import { Screen } from "../screens.js"
 * @typedef {{ open: number, booked: number, cut: number }} Counts
 * @typedef {Counts & { id: number, name: string | null, stored: string }} Summary
 * @typedef {Counts & { row: number, length: string, name: string, material: string | null }} Piece
 * @typedef {object} Job
 * @property {string} title
 * @property {Counts} totals
 * @property {number} unwanted
 * @property {Piece[]} pieces
 * @property {string[]} own_bars
 * @property {import("./plans.js").Booking[]} plans
 */

const MOST_PIECE_ROWS = 300; // more are found by searching
const STATES = /** @type {const} */ ([
  ["open", "Open", "figure"],
  ["booked", "Booked", "figure"],
  ["cut", "Cut", "figure"],
]);

/**
 * @param {Store} store
 * @returns {Screen}
 */
export function jobsScreen(store) {
  /** @type {Set<number>} */
  const chosen = new Set();
  const title = (/** @type {Summary} */ job) => job.name ?? `Job ${job.id}`;
  /** @type {import("./table.js").Column<Summary>[]} */
  const columns = [
    choosing(chosen, (/** @type {Summary} */ job) => (job.open ? [job.id, title(job)] : undefined)),
    { label: "No.", cell: (job) => String(job.id), sort: "number", className: "whole minor" },
    {
      label: "Job",
      cell: (job) => link(title(job), `jobs/${job.id}`),
      sort: "name",
      className: "lead",
    },
    { label: "Stored", cell: (job) => job.stored, className: "minor" },
    ...STATES.map(([sort, label, className]) => {
      return { label, sort, className, cell: (/** @type {Summary} */ job) => job[sort] };
    }),
  ];
  const empty = "No job is waiting. Under Plan, Save job or Book keeps one here.";
  const list = new List("page/jobs", columns, { sort: "-number", empty });
  list.addSwitch("all", "Finished ones too");
  const together = button("Plan together", () => plan([...chosen], store), "primary");
  return { element: card("Jobs", [together], list.element), refresh: () => list.refresh() };
}

/**
 * @param {Store} store
 * @param {string} id
 * @returns {Screen}
 */
export function jobScreen(store, id) {
  const element = make("div", { className: "stack" });
  const search = make("input", { type: "search", className: "search", placeholder: "Search" });
  search.ariaLabel = "Search the pieces";
  const pieces = make("div", { className: "list-body" });
  const draw = whenChanged((/** @type {Job} */ job) => {
    search.oninput = () => pieces.replaceChildren(...piecesOf(id, job.pieces, search.value));
    pieces.replaceChildren(...piecesOf(id, job.pieces, search.value));
    element.replaceChildren(
      card(job.title, buttonsOf(id, job, store), ...stateOf(id, job)),
      ...(job.plans.length ? [card("Its plans", [], table(PLAN_COLUMNS, job.plans))] : []),
      card("Its pieces", [search], pieces),
    );
  });
  return { element, refresh: async () => draw(await requestJson(`page/jobs/${id}`)) };
}

/**
 * @param {string} id
 * @param {Job} job
 * @param {Store} store
 */
function buttonsOf(id, { title, plans, totals }, store) {
  const open = async ({ isCopy = false }) => {
    if (store.form.pieces.length) toast("Undo brings back what you were typing before.");
    const form = await requestJson(`page/jobs/${id}/form`);
    const settings = withCells(form.settings, searching(store.form));
    const stock = form.stock.filter((/** @type {Cells} */ row) => !isCopy || !isCounted(row));
    store.change({ ...form, settings, stock, job: isCopy ? newTie() : form.job });
    goTo("");
  };
  const remove = () =>
    confirmFirst(`Delete ${title}?`, "This cannot be taken back.", {
      "Delete it": () => request(`api/jobs/${id}`, undefined, "DELETE").then(() => goTo("jobs")),
    });
  return [
    ...(plans.length ? [] : [button("Delete", remove, "quiet")]),
    button("Make it again", () => open({ isCopy: true })),
    button("Change", () => open({})),
    ...(totals.open ? [button("Plan the open pieces", () => plan([+id], store), "primary")] : []),
  ];
}

/**
 * @param {string} id
 * @param {Job} job
 */
function stateOf(id, { totals: { open, booked, cut }, unwanted, own_bars: own }) {
  const words = `Job ${id}: ${open} open, ${booked} booked, ${cut} cut`;
  const surplus =
    `${counted(unwanted, "piece")} that were booked or cut are no longer in the job. ` +
    "Release their plan, unless they are cut already.";
  const handOver = button("Move them to the rack", () => post(`page/jobs/${id}/rack`));
  return [
    meter(cut, open + booked + cut, words),
    ...(unwanted ? [callout(surplus, "caution")] : []),
    ...(own.length
      ? [callout(`Its own bars, not yet used: ${own.join(", ")}.`, "", handOver)]
      : []),
  ];
}

/**
 * @param {string} id
 * @param {Piece[]} pieces
 * @param {string} search
 */
function piecesOf(id, pieces, search) {
  const found = pieces.filter((each) => matches([each.length, each.name, each.material], search));
  /** @type {import("./table.js").Column<Piece>[]} */
  const columns = [
    { label: "Length", cell: (piece) => piece.length, className: "figure lead" },
    { label: "Name", cell: (piece) => piece.name },
    { label: "Material", cell: (piece) => piece.material, className: "minor" },
    ...STATES.map(([key, label, className]) => {
      return { label, className, cell: (/** @type {Piece} */ piece) => piece[key] };
    }),
    {
      label: "",
      cell: (piece) => (piece.cut ? button("Spoiled", () => spoil(id, piece)) : null),
      className: "buttons",
    },
  ];
  const more = found.length - MOST_PIECE_ROWS;
  const rest = more > 0 ? [hint(`Search to see the other ${counted(more, "row")}.`)] : [];
  return [table(columns, found.slice(0, MOST_PIECE_ROWS)), ...rest];
}

/**
 * @param {string} id
 * @param {Piece} piece
 */
function spoil(id, { row, length, name }) {
  const fields = new Fields([{ key: "count", label: "How many", width: 0 }], { count: "1" });
  ask(`Spoiled: ${length} ${name}`, "They are open again, for the next plan.", fields, {
    "Open them again": () => post(`api/jobs/${id}/spoiled`, { piece: row, ...fields.cells }),
  });
}

/**
 * @param {number[]} jobs
 * @param {Store} store
 */
async function plan(jobs, store) {
  if (!jobs.length) throw new Error("tick the jobs to plan first");
  const { id } = await post(`api/jobs/plans?${new URLSearchParams(searching(store.form))}`, {
    jobs,
  });
  goTo(`plans/${id}`);
}
