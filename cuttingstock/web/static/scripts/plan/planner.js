/** Sends the order, follows its search, and knows whether the plan in sight is up to date. */

import { byId } from "../dom.js";
import { fingerprint } from "../form/form.js";
import { Refusal, request, requestJson } from "../server.js";
import { keep, recall } from "../storage.js";
import { reasonOf } from "../words.js";
import { showBusy, showFailure, showProgress, showReadiness } from "./bar.js";
import { revealResult, showResult, showStale } from "./result.js";
import { setUpTakeaway } from "./takeaway.js";

/**
 * @import { Checker } from "../form/checker.js"
 * @import { Store } from "../form/store.js"
 * @typedef {{ id: string, inputs: string }} Run  `inputs` is the fingerprint of its form
 * @typedef {object} Status
 * @property {"waiting" | "running" | "done" | "failed"} state
 * @property {string | null} cost_text
 * @property {string | null} lower_bound_text
 * @property {boolean} compiling
 * @property {string | null} error
 * @property {{ status: string, message?: string } | null} plan
 */

// Most orders are done at once, so the first looks come quickly.
const FIRST_PAUSE_MILLISECONDS = 25;
const LONGEST_PAUSE_MILLISECONDS = 250;
const DOUBLE_CLICK = 2;
const NOT_FOUND = 404;

export class Planner {
  #store;
  #checker;
  /** The plan in sight. @type {Run | undefined} */
  #shown;
  #isBusy = false;
  #isStopping = false;
  #showReadiness = () => {};

  /**
   * @param {Store} store
   * @param {Checker} checker
   */
  constructor(store, checker) {
    this.#store = store;
    this.#checker = checker;
    setUpTakeaway(() => this.#shown?.id ?? "");
    store.subscribe(() => this.#showStale());
    checker.onVerdict = (pieces, problems) => {
      this.#showReadiness = () => showReadiness(store.form, pieces, problems);
      if (!this.#isBusy) this.#showReadiness();
    };
    byId("plan").addEventListener("click", (event) => {
      if (!this.#isBusy) this.#plan();
      else if (event.detail !== DOUBLE_CLICK) this.#isStopping = true;
    });
    byId("plan-again").addEventListener("click", () => this.#plan());
    byId("plan-partly").addEventListener("click", () => this.#plan({ partial: "true" }));
    document.addEventListener("keydown", (event) => {
      const isShortcut = event.key === "Enter" && (event.ctrlKey || event.metaKey);
      if (isShortcut && !document.querySelector("dialog[open]")) this.#plan();
    });
  }

  /** Pick up the plan from before a reload, unless the server has been restarted since. */
  resume() {
    const run = recall("plan");
    if (!run) return;
    this.#whileBusy(() =>
      this.#follow(run).catch((error) => {
        if (!(error instanceof Refusal && error.status === NOT_FOUND)) throw error;
        keep("plan", null);
      }),
    );
  }

  /** @param {Record<string, string>} [options] */
  #plan(options) {
    this.#whileBusy(async () => {
      const form = this.#store.form;
      const order = await this.#checker.demandOrder();
      if (!order) return;
      byId("plan").scrollIntoView({ block: "nearest" });
      const { time_limit = "", tidy = "" } = form.settings;
      const query = new URLSearchParams({ time_limit: time_limit.trim(), tidy, ...options });
      const { id } = await requestJson(`api/plans?${query}`, order);
      const run = { id, inputs: fingerprint(form) };
      keep("plan", run);
      await this.#follow(run);
      if (this.#shown === run) revealResult();
    });
  }

  /** @param {() => Promise<unknown>} work */
  async #whileBusy(work) {
    if (this.#isBusy) return;
    this.#isBusy = true;
    this.#isStopping = false;
    showBusy(true);
    try {
      await work();
      this.#showReadiness();
    } catch (error) {
      showFailure(reasonOf(error));
    }
    this.#isBusy = false;
    showBusy(false);
  }

  /** @param {Run} run */
  async #follow(run) {
    const status = await this.#awaitEnd(`api/plans/${run.id}`);
    if (!status) {
      keep("plan", this.#shown ?? null);
      return;
    }
    await showResult(run.id, status);
    this.#shown = run;
    this.#showStale();
  }

  /**
   * @param {string} path
   * @returns {Promise<Status | undefined>} nothing if it is stopped before its search begins
   */
  async #awaitEnd(path) {
    let began = performance.now();
    for (let pause = FIRST_PAUSE_MILLISECONDS; ; pause += FIRST_PAUSE_MILLISECONDS) {
      const isStopping = this.#isStopping;
      if (isStopping) await request(`${path}/stop`, "");
      /** @type {Status} */
      const status = await requestJson(path);
      if (status.state === "done" || status.state === "failed") return status;
      if (status.state === "waiting" || status.compiling) {
        if (isStopping) return undefined;
        began = performance.now();
      }
      showProgress(status, (performance.now() - began) / 1000, isStopping);
      await new Promise((wake) => setTimeout(wake, Math.min(pause, LONGEST_PAUSE_MILLISECONDS)));
    }
  }

  #showStale() {
    if (this.#shown) showStale(this.#shown.inputs !== fingerprint(this.#store.form));
  }
}
