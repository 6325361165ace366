/** A line that shows for a few seconds, to say what a button has done. */

import { byId } from "./dom.js";
import { reasonOf } from "./words.js";

const MILLISECONDS_TO_NOTICE = 2000;
const MILLISECONDS_PER_LETTER = 50;

const line = byId("toast");
let timer = 0;

/**
 * @param {string} text
 * @param {"" | "bad"} [tone]
 */
export function toast(text, tone = "") {
  line.textContent = text;
  line.className = `toast ${tone}`;
  clearTimeout(timer);
  const stay = MILLISECONDS_TO_NOTICE + MILLISECONDS_PER_LETTER * text.length;
  timer = setTimeout(() => line.replaceChildren(), stay);
}

/**
 * Have a button do something that takes time, and say so if it fails.
 * @param {HTMLElement} button
 * @param {() => Promise<unknown>} action
 */
export function onPress(button, action) {
  button.addEventListener("click", async () => {
    if (button.ariaBusy === "true") return;
    button.ariaBusy = "true";
    await action().catch((error) => toast(reasonOf(error), "bad"));
    button.ariaBusy = null;
  });
}
