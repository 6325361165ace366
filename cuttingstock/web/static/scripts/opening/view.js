/** Puts a reading into the dialog. */

import { byId } from "../dom.js";
import { drawFindings, drawIncludable, drawQuestion, drawTable } from "./preview.js";

/**
 * @import { Choose } from "./preview.js"
 * @import { Holds, Reading } from "./reading.js"
 */

/**
 * @param {Reading} reading
 * @param {Choose} choose
 * @param {HTMLElement[]} pointing  the cells to drag over
 */
export function showReading(reading, choose, pointing) {
  const { form, error, questions, offers, tables, is_whole_order: isWhole } = reading;
  byId("opening-status").textContent = reading.summary;
  byId("opening-error").textContent = error;
  byId("opening-error").hidden = !error;
  byId("questions").replaceChildren(
    ...[...questions, ...offers].map((each) => drawQuestion(each, choose)),
  );
  byId("findings").replaceChildren(...drawFindings(reading), ...drawIncludable(reading, choose));
  const previews = tables.flatMap((table) => drawTable(table, choose));
  byId("previews").replaceChildren(...previews, ...pointing);
  byId("list-options").hidden = isWhole;
  byId("whole-order").hidden = !(isWhole && form);
}

/**
 * @param {Reading} reading
 * @param {Holds} holds
 * @param {boolean} hasRows  whether the table that they would go into has some already
 */
export function showButtons({ form, is_whole_order: isWhole }, holds, hasRows) {
  const [use, add] = ["use-list", "add-list"].map((id) => byId(id, HTMLButtonElement));
  const forList = hasRows ? `Replace the ${holds}` : "Use this list";
  use.textContent = isWhole ? "Use this order" : forList;
  add.textContent = `Add to the ${holds}`;
  add.hidden = isWhole || !hasRows;
  use.disabled = add.disabled = !form;
}

/**
 * Drawing again replaces the controls. Go back to the same one, or else to the next thing to do.
 * @param {() => void} draw
 */
export function keepingPlace(draw) {
  const before = document.activeElement;
  const frames = () => [...byId("previews").querySelectorAll(".preview")];
  const scrolled = frames().map((frame) => ({ left: frame.scrollLeft, top: frame.scrollTop }));
  draw();
  frames().forEach((frame, at) => frame.scrollTo(scrolled[at]));
  if (before?.matches("#times, #list-units, #read-mitres")) return;
  const controls = [...byId("previews").querySelectorAll("select, input")];
  const same = controls.find((control) => control.ariaLabel === before?.ariaLabel);
  const next = same ?? byId("opening").querySelector(".question button, .bad-cell");
  (next instanceof HTMLElement ? next : byId("use-list")).focus();
}
