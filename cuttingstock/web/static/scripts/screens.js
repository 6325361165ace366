/** Shows the screen that the address names, and has it follow the changes of other devices. */

import { byId, make, setAttribute } from "./dom.js";
import { requestJson } from "./server.js";
import { reasonOf } from "./words.js";

/**
 * @typedef {{ element: HTMLElement, refresh: () => Promise<unknown> }} Screen
 * @typedef {(id: string) => Screen} Opener  takes what follows the slash in the address
 */

const WATCH_MILLISECONDS = 1500;

/** @type {Screen | undefined} */
let current;
/** @type {number | undefined} */
let revision;

/** @param {string} address  such as "jobs/12"; "" is the form */
export function goTo(address) {
  location.hash = address;
}

/** Whether the form is in sight, with no dialog over it. */
export function isEditing() {
  return !byId("editor").hidden && !document.querySelector("dialog[open]");
}

/** Draw the screen in sight from the shop as it is now. */
export async function refresh() {
  const screen = current;
  try {
    await screen?.refresh();
    if (screen === current) showTrouble("");
  } catch (error) {
    if (screen === current) showTrouble(reasonOf(error));
  }
}

/**
 * @param {Screen} editor
 * @param {Record<string, Opener>} openers  by address, with a slash if it takes an id
 */
export function setUpScreens(editor, openers) {
  const show = () => {
    const [, name, slash = "", id = ""] = /^#?([^/]*)(\/)?(\w*)/.exec(location.hash) ?? [];
    const screen = Object.hasOwn(openers, name + slash) ? openers[name + slash](id) : undefined;
    byId("editor").hidden = byId("editor-actions").hidden = Boolean(screen);
    byId("screen").replaceChildren(...(screen ? [screen.element] : []));
    for (const link of byId("tabs").querySelectorAll("a")) {
      const isCurrent = (link.dataset.screens ?? "").split(" ").includes(screen ? name : "");
      setAttribute(link, "aria-current", isCurrent ? "page" : undefined);
    }
    current = screen ?? editor;
    refresh();
  };
  addEventListener("hashchange", () => {
    show();
    scrollTo(0, 0);
  });
  show();
  watch();
}

async function watch() {
  try {
    const shop = document.hidden ? { revision } : await requestJson("page/shop");
    const hasChanged = shop.revision !== revision;
    revision = shop.revision;
    if (hasChanged) await refresh();
  } catch (error) {
    revision = undefined;
    showTrouble(reasonOf(error));
  }
  setTimeout(watch, WATCH_MILLISECONDS);
}

/** The form works without the server, and says so itself once a button needs it. @param {string} text */
function showTrouble(text) {
  const line = byId("trouble");
  line.hidden = !text || !byId("editor").hidden;
  if (line.textContent !== text) line.replaceChildren(make("p", {}, text));
}
