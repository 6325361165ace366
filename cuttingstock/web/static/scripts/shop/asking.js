/** A dialog that asks for a few values. If the server refuses them, it stays with what was typed. */

import { make, markProblem } from "../dom.js";
import { withCells } from "../form/form.js";
import { makeControl, showText, textOf, titleOf } from "../grid/row.js";
import { refresh } from "../screens.js";
import { reasonOf } from "../words.js";
import { actions, button, heading, hint } from "./parts.js";

/**
 * @import { Cells } from "../form/form.js"
 * @import { Problem } from "../form/problems.js"
 * @import { Column } from "../grid/row.js"
 * @typedef {Record<string, () => Promise<unknown>>} Answers  by their buttons; the last is the usual
 */

/**
 * @param {string} title
 * @param {Node[]} content
 * @param {Answers} answers  each closes the dialog, unless it throws
 * @param {string} [className]
 */
export function openDialog(title, content, answers, className = "narrow") {
  const refusal = make("p", { className: "callout bad", role: "alert", hidden: true });
  const dialog = make("dialog", { className: `opening ${className}`, ariaLabel: title });
  const buttons = Object.entries(answers).map(([label, answer]) =>
    button(label, async () => {
      try {
        await answer();
        dialog.close();
      } catch (error) {
        refusal.textContent = reasonOf(error);
        refusal.hidden = false;
        refusal.scrollIntoView({ block: "nearest" });
      }
      await refresh();
    }),
  );
  buttons.at(-1)?.classList.add("primary");
  const cancel = button("Cancel", () => dialog.close());
  const foot = actions(make("span", { className: "spacer" }), cancel, ...buttons);
  foot.classList.add("opening-foot");
  dialog.append(
    make("div", { className: "opening-head" }, heading(title)),
    make("div", { className: "opening-body" }, ...content, refusal),
    foot,
  );
  dialog.addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target instanceof Element && target.matches(".field input")) {
      buttons.at(-1)?.click();
    }
  });
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}

/**
 * @param {string} title
 * @param {string} text
 * @param {Answers} answers
 */
export function confirmFirst(title, text, answers) {
  openDialog(title, [make("p", {}, text)], answers);
}

/** The cells of one row, as labelled fields. */
export class Fields {
  element = make("div", { className: "fields" });
  #start;
  /** @type {Map<Column, import("../grid/row.js").Control>} */
  #controls = new Map();

  /**
   * @param {readonly Column[]} columns
   * @param {Cells} cells  those with no column are kept as they are
   */
  constructor(columns, cells) {
    this.#start = cells;
    for (const column of columns) {
      const control = makeControl(column);
      showText(control, column, cells);
      const label = make("span", {}, titleOf(column));
      const note = column.title ? [make("small", {}, column.title)] : [];
      this.element.append(
        column.isTick
          ? make("label", { className: "tick" }, control, label)
          : make("label", { className: "field" }, label, control, ...note),
      );
      this.#controls.set(column, control);
    }
  }

  get cells() {
    const typed = [...this.#controls].map(([{ key }, control]) => [key, textOf(control)]);
    return withCells(this.#start, Object.fromEntries(typed));
  }

  /** Mark the bad cells, and throw the cure of the first. @param {Problem[]} problems */
  check(problems) {
    for (const [{ key }, control] of this.#controls) {
      markProblem(control, problems.find(({ column }) => column === key)?.message);
    }
    if (!problems.length) return;
    const [column, control] = [...this.#controls].find(([c]) => c.key === problems[0].column) ?? [];
    control?.focus();
    throw new Error(`${column?.label ?? "This"}: ${problems[0].message}`);
  }
}

/**
 * @param {string} title
 * @param {string} about
 * @param {Fields} fields
 * @param {Answers} answers
 */
export function ask(title, about, fields, answers) {
  openDialog(title, [hint(about), fields.element], answers);
}
