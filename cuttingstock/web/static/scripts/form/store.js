/** The one current form, with the steps to undo and redo. It is saved at every change. */

import { keep, recall } from "../storage.js";
import { toast } from "../toast.js";
import { BLANK_FORM, newTie } from "./form.js";

/** @import { Form } from "./form.js" */

const MOST_STEPS = 200;

export class Store {
  /** @type {Form} */
  form = { ...BLANK_FORM, job: newTie(), ...recall("form") };
  /** @type {Form[]} */
  #past = [];
  /** @type {Form[]} */
  #future = [];
  /** @type {((form: Form) => void)[]} */
  #listeners = [];
  /** @type {string | undefined} */
  #typingIn;
  #isSaved = true;

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** @param {(form: Form) => void} listener */
  subscribe(listener) {
    this.#listeners.push(listener);
  }

  announce() {
    for (const listener of this.#listeners) listener(this.form);
  }

  /**
   * @param {Partial<Form>} changes
   * @param {string} [typingIn]  names a cell; a run of keys in the same one is a single step
   */
  change(changes, typingIn) {
    if (!typingIn || typingIn !== this.#typingIn) {
      this.#past = [...this.#past, this.form].slice(-MOST_STEPS);
    }
    this.#future = [];
    this.#show({ ...this.form, ...changes }, typingIn);
  }

  /**
   * Make a change that cannot be undone, since what it takes away is in the shop now.
   * @param {Partial<Form>} changes
   */
  startAfresh(changes) {
    [this.#past, this.#future] = [[], []];
    this.#show({ ...this.form, ...changes });
  }

  undo() {
    this.#step(this.#past, this.#future);
  }

  redo() {
    this.#step(this.#future, this.#past);
  }

  /**
   * @param {Form[]} from
   * @param {Form[]} to
   */
  #step(from, to) {
    const form = from.pop();
    if (!form) return;
    to.push(this.form);
    this.#show(form);
  }

  /**
   * @param {Form} form
   * @param {string} [typingIn]
   */
  #show(form, typingIn) {
    this.form = form;
    this.#typingIn = typingIn;
    const wasSaved = this.#isSaved;
    this.#isSaved = keep("form", form);
    if (wasSaved && !this.#isSaved) {
      toast("This browser cannot keep the order over a reload. Use Save order.", "bad");
    }
    this.announce();
  }
}
