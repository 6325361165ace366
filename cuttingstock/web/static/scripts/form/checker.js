/** Has the server check the form as it is typed, and turn it into an order. */

import { post } from "../server.js";

/**
 * @import { Problem, ProblemMarks } from "./problems.js"
 * @import { Store } from "./store.js"
 * @typedef {object} Verdict
 * @property {string | null} order
 * @property {number | null} pieces  null unless the form is a whole order
 * @property {Problem[]} problems
 * @property {string[]} names  of the materials that are known
 * @property {import("./supplies.js").Supply[]} supplies
 */

const PAUSE_MILLISECONDS = 400; // longer than between two keys, so half a number is seldom judged

export class Checker {
  /** @type {((verdict: Verdict) => void)[]} */
  #listeners = [];
  #store;
  #marks;
  #timer = 0;
  /** Cells that are only empty are not held against the user until they ask for an order. */
  #isStrict = false;

  /**
   * @param {Store} store
   * @param {ProblemMarks} marks
   */
  constructor(store, marks) {
    this.#store = store;
    this.#marks = marks;
    store.subscribe(() => {
      clearTimeout(this.#timer);
      // If the server is away, the next press of a button says so.
      this.#timer = setTimeout(() => this.check().catch(() => {}), PAUSE_MILLISECONDS);
    });
  }

  /** @param {(verdict: Verdict) => void} listener  hears only of the problems that are shown */
  subscribe(listener) {
    this.#listeners.push(listener);
  }

  /**
   * Return the order as JSON; or else go to the first bad cell, and return null.
   * @param {{ is_saving?: boolean }} [how]  an order that is only saved needs no stock yet
   */
  async demandOrder(how) {
    clearTimeout(this.#timer);
    this.#isStrict = true;
    const { order, problems } = await this.check(how);
    if (problems.length) this.#marks.goTo(problems[0]);
    return order;
  }

  /**
   * @param {object} [how]
   * @returns {Promise<Verdict>}
   */
  async check(how) {
    const form = this.#store.form;
    /** @type {Verdict} */
    const verdict = await post("page/check", { ...form, ...how });
    if (form === this.#store.form) {
      this.#isStrict &&= verdict.problems.length > 0;
      const shown = verdict.problems.filter((problem) => this.#isStrict || !problem.is_missing);
      this.#marks.show(shown);
      for (const listener of this.#listeners) listener({ ...verdict, problems: shown });
    }
    return verdict;
  }
}
