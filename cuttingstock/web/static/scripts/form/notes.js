/** The notes that came with a list, such as its rows that were left out. */

import { byId, make } from "../dom.js";

/** @param {import("./store.js").Store} store */
export function setUpNotes(store) {
  byId("remove-notes").addEventListener("click", () => store.change({ notes: [] }));
  store.subscribe(({ notes }) => {
    byId("notes").hidden = notes.length === 0;
    byId("notes-list").replaceChildren(...notes.map((note) => make("li", {}, note)));
  });
}
