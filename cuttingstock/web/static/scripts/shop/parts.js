/** What the shop's screens are made of. */

import { make } from "../dom.js";
import { onPress } from "../toast.js";

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {string} [kind]  such as "primary" or "quiet"
 */
export function button(label, action, kind = "") {
  const element = make("button", { className: `button ${kind}`, type: "button" }, label);
  onPress(element, async () => action());
  return element;
}

/**
 * @param {string} label
 * @param {string} address
 * @param {string} [className]
 */
export function link(label, address, className = "") {
  return make("a", { href: `#${address}`, className }, label);
}

/** @param {...(Node | string)} children */
export function actions(...children) {
  return make("div", { className: "actions" }, ...children);
}

/**
 * @param {string} title
 * @param {Node[]} buttons
 * @param {...Node} content
 */
export function card(title, buttons, ...content) {
  const head = make("div", { className: "screen-head" }, heading(title), actions(...buttons));
  return make("section", { className: "card" }, head, ...content);
}

/** @param {string} text */
export function heading(text) {
  return make("h2", { className: "card-title" }, text);
}

/** @param {...(Node | string)} children */
export function hint(...children) {
  return make("p", { className: "hint" }, ...children);
}

/**
 * @param {string} text
 * @param {string} tone
 * @param {...Node} buttons
 */
export function callout(text, tone, ...buttons) {
  return make("div", { className: `callout ${tone}` }, make("p", {}, text), ...buttons);
}

/**
 * @param {string} label
 * @param {() => void} onChange
 */
export function tickBox(label, onChange) {
  const box = make("input", { type: "checkbox", onchange: onChange });
  return { box, element: make("label", { className: "tick" }, box, label) };
}

/**
 * @param {number} done
 * @param {number} all
 * @param {string} words
 */
export function meter(done, all, words) {
  const bar = make("progress", { value: done, max: all || 1, ariaHidden: "true" });
  return make("span", { className: "meter" }, bar, make("span", {}, words));
}

/**
 * Wrap a drawing function so that it runs only for new data, which leaves the focus where it is.
 * @template Data
 * @param {(data: Data) => unknown} draw
 */
export function whenChanged(draw) {
  let drawn = "";
  return (/** @type {Data} */ data) => {
    const text = JSON.stringify(data);
    if (text !== drawn) draw(data);
    drawn = text;
  };
}
