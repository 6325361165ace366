/** The screens for the saw: the plans that wait, and one pattern at a time with its ticks. */

import { make } from "../dom.js";
import { showReport } from "../plan/sheets.js";
import { refresh } from "../screens.js";
import { request, requestJson } from "../server.js";
import { confirmFirst } from "./asking.js";
import { List } from "./list.js";
import { button, callout, card, heading, link, whenChanged } from "./parts.js";
import { meterOf, PLAN_COLUMNS, tick, titleOf } from "./plans.js";

/** @import { Pattern, Progress } from "./plans.js" */

// Of a long pattern, the ticks shown are those around its first uncut bar.
const MOST_TICKS = 60;
const TICKS_BEHIND = 12;

/** @type {import("../screens.js").Opener} */
export function waitingScreen() {
  const empty = "Nothing is waiting to be cut. A plan comes here when it is booked.";
  const list = new List("page/plans", PLAN_COLUMNS, { sort: "-number", empty });
  list.addSwitch("all", "Finished ones too");
  return { element: card("To cut", [], list.element), refresh: () => list.refresh() };
}

export class SawScreen {
  element = make("section", { className: "card saw" });
  #id;
  #head = make("div", { className: "stack" });
  #chooser = make("select", { className: "search", ariaLabel: "Pattern" });
  #previous = button("‹ Previous", () => this.#turn(-1));
  #next = button("Next ›", () => this.#turn(1));
  #report = make("div", { id: "sheets", className: "report one-pattern" });
  #ticks = make("div", { className: "ticks", role: "group", ariaLabel: "Bars cut" });
  /** @type {Progress | undefined} */
  #progress;
  #at = 0;
  #requests = 0;
  #show = whenChanged(() => this.#draw());

  /** @param {string} id */
  constructor(id) {
    this.#id = id;
    this.#chooser.onchange = () => this.#turn(this.#chooser.selectedIndex - this.#at);
  }

  async refresh() {
    const number = ++this.#requests;
    const sheets = this.#progress ? undefined : await request(`api/plans/${this.#id}.html`);
    const page = await sheets?.text();
    /** @type {Progress} */
    const progress = await requestJson(`api/plans/${this.#id}/bars`);
    if (number !== this.#requests) return;
    if (page) this.#start(page, progress);
    this.#progress = progress;
    this.#show([progress, this.#at]);
  }

  /**
   * @param {string} page
   * @param {Progress} progress
   */
  #start(page, { patterns, cut }) {
    showReport(this.#report, page);
    const ticked = new Set(cut);
    this.#at = Math.max(
      0,
      patterns.findIndex((pattern) => uncutBars(pattern, ticked).length),
    );
    const pager = make("div", { className: "pager" }, this.#previous, this.#chooser, this.#next);
    this.element.append(this.#head, pager, this.#report, this.#ticks, guideOf(this.#report));
  }

  /** @param {number} step */
  #turn(step) {
    this.#at += step;
    this.#show([this.#progress, this.#at]);
  }

  #draw() {
    if (!this.#progress) return;
    const { patterns, cut } = this.#progress;
    const ticked = new Set(cut);
    const left = patterns.map((pattern) => uncutBars(pattern, ticked));
    this.#head.replaceChildren(...headOf(this.#progress));
    this.#chooser.replaceChildren(
      ...patterns.map(({ material }, at) => {
        const words = [`${at + 1} of ${patterns.length}`, material, left[at].length ? "" : "done"];
        return make("option", { selected: at === this.#at }, words.filter(Boolean).join(" · "));
      }),
    );
    this.#previous.disabled = this.#at === 0;
    this.#next.disabled = this.#at === patterns.length - 1;
    this.#next.classList.toggle("primary", !left[this.#at].length);
    this.#report.querySelectorAll(".pattern").forEach((section, at) => {
      section.classList.toggle("in-sight", at === this.#at);
    });
    this.#drawTicks(patterns[this.#at], left[this.#at], ticked);
  }

  /**
   * @param {Pattern} pattern
   * @param {number[]} uncut
   * @param {Set<number>} ticked
   */
  #drawTicks(pattern, uncut, ticked) {
    const focused = [...this.#ticks.children].findIndex((each) => each === document.activeElement);
    const latest = Math.max(0, pattern.bars - MOST_TICKS);
    const first = Math.max(0, Math.min(latest, (uncut[0] ?? Infinity) - TICKS_BEHIND));
    const ticks = Array.from({ length: Math.min(MOST_TICKS, pattern.bars) }, (_, n) =>
      this.#tickOf(pattern, first + n, ticked.has(pattern.first_bar + first + n)),
    );
    this.#ticks.replaceChildren(...ticks);
    ticks[focused]?.focus({ preventScroll: true });
  }

  /**
   * @param {Pattern} pattern
   * @param {number} within  the bar's place in its pattern, from 0
   * @param {boolean} isCut
   */
  #tickOf({ first_bar: firstBar, first_offcut: firstOffcut }, within, isCut) {
    const [name, bar] = [`Bar ${within + 1}`, firstBar + within];
    const untick = () =>
      confirmFirst(
        `${name} is not cut after all?`,
        "It goes back, and its offcut leaves the rack.",
        {
          "It is not cut": () => tick(this.#id, bar, false),
        },
      );
    const element = button(name, isCut ? untick : () => tick(this.#id, bar, true).finally(refresh));
    element.className = "big-tick";
    element.ariaPressed = String(isCut);
    element.disabled = !isCut && Boolean(this.#progress?.released);
    if (firstOffcut) {
      const number = `#${firstOffcut + within}`;
      element.append(
        make("small", {}, isCut ? ` write ${number} on the offcut` : ` leaves ${number}`),
      );
    }
    return element;
  }
}

/**
 * Return their places in the pattern.
 * @param {Pattern} pattern
 * @param {Set<number>} ticked
 */
function uncutBars({ first_bar: first, bars }, ticked) {
  return Array.from({ length: bars }, (_, n) => n).filter((n) => !ticked.has(first + n));
}

/**
 * What the sheets say above their patterns. It is open where the plan has notes of its own.
 * @param {HTMLElement} report
 */
function guideOf(report) {
  const parts = report.querySelectorAll(".cuttingstock > :is(p, .notes):not(.pattern ~ *)");
  const open = Boolean(report.querySelector(".notes"));
  return make(
    "details",
    { className: "fold", open },
    make("summary", { className: "card-title" }, "Notes, and how to read a pattern"),
    make("div", { className: "cuttingstock" }, ...parts),
  );
}

/** @param {Progress} progress */
function headOf(progress) {
  const { id, cut, bars, released } = progress;
  const line = make(
    "div",
    { className: "screen-head" },
    heading(titleOf(progress)),
    meterOf({ ...progress, cut: cut.length }),
    link("Sheets", `plans/${id}`, "button"),
  );
  if (released) return [line, callout("This plan was released. Cut no more bars from it.", "bad")];
  const others = link("Other plans", "saw", "button");
  return cut.length === bars ? [line, callout("All its bars are cut.", "", others)] : [line];
}
