/** Sends the order, follows its search, and knows whether the plan in sight is up to date. */

import { byId } from "../dom.js";
import { fingerprint, searching } from "../form/form.js";
import { leaveToTheShop } from "../form/stored-job.js";
import { isEditing } from "../screens.js";
import { post, Refusal } from "../server.js";
import { keep, recall } from "../storage.js";
import { onPress } from "../toast.js";
import { reasonOf } from "../words.js";
import { showBusy, showFailure, showProgress, showReadiness } from "./bar.js";
import { hideResult, revealResult, showResult, showStale } from "./result.js";
import { awaitEnd } from "./search.js";

/**
 * @import { Checker } from "../form/checker.js"
 * @import { Store } from "../form/store.js"
 * @typedef {{ id: string, inputs: string }} Run  `inputs` is the fingerprint of its form
 */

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
    onPress(byId("book"), () => this.#book());
    store.subscribe(() => this.#showStale());
    checker.subscribe((verdict) => {
      this.#showReadiness = () => showReadiness(store.form, verdict);
      if (!this.#isBusy) this.#showReadiness();
    });
    byId("plan").addEventListener("click", (event) => {
      if (!this.#isBusy) this.#plan();
      else if (event.detail !== DOUBLE_CLICK) this.#isStopping = true;
    });
    byId("plan-again").addEventListener("click", () => this.#plan());
    byId("plan-partly").addEventListener("click", () => this.#plan({ partial: "true" }));
    document.addEventListener("keydown", (event) => {
      const isShortcut = event.key === "Enter" && (event.ctrlKey || event.metaKey);
      if (isShortcut && isEditing()) this.#plan();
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
      const query = new URLSearchParams({ ...searching(form), ...options });
      const { id } = await post(`page/plans?${query}`, { order, job: form.job });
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
    const status = await awaitEnd(run.id, () => this.#isStopping, showProgress);
    if (!status) {
      keep("plan", this.#shown ?? null);
      return;
    }
    await showResult(run.id, status);
    this.#shown = run;
    this.#showStale();
  }

  async #book() {
    const id = this.#shown?.id;
    await post(`api/plans/${id}/book`);
    leaveToTheShop(this.#store, `plans/${id}`);
    this.#shown = undefined;
    keep("plan", null);
    hideResult();
  }

  #showStale() {
    if (this.#shown) showStale(this.#shown.inputs !== fingerprint(this.#store.form));
  }
}
