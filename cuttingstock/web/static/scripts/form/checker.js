/** Has the server check the form as it is typed, and turn it into an order. */

import { requestJson } from "../server.js";

/**
 * @import { Problem, ProblemMarks } from "./problems.js"
 * @import { Store } from "./store.js"
 * @typedef {{ order: string | null, pieces: number | null, problems: Problem[] }} Verdict
 */

const PAUSE_MILLISECONDS = 400; // longer than between two keys, so half a number is seldom judged

export class Checker {
  /** @type {(pieces: number | null, problems: number) => void} */
  onVerdict = () => {};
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
      this.#timer = setTimeout(() => this.#check().catch(() => {}), PAUSE_MILLISECONDS);
    });
  }

  /** Return the order as JSON; or else go to the first bad cell, and return null. */
  async demandOrder() {
    clearTimeout(this.#timer);
    this.#isStrict = true;
    const { order, problems } = await this.#check();
    if (problems.length) this.#marks.goTo(problems[0]);
    return order;
  }

  /** @returns {Promise<Verdict>} */
  async #check() {
    const form = this.#store.form;
    /** @type {Verdict} */
    const verdict = await requestJson("page/check", JSON.stringify(form));
    if (form === this.#store.form) {
      this.#isStrict &&= verdict.problems.length > 0;
      const shown = verdict.problems.filter((problem) => this.#isStrict || !problem.is_missing);
      this.#marks.show(shown);
      this.onVerdict(verdict.pieces, shown.length);
    }
    return verdict;
  }
}
