/** One of the shop's lists. The server searches and sorts it, and sends a page at a time. */

import { make } from "../dom.js";
import { refresh } from "../screens.js";
import { requestJson } from "../server.js";
import { actions, button, hint, whenChanged } from "./parts.js";
import { plainHead, table } from "./table.js";

/**
 * @template Row
 * @typedef {{ rows: Row[], previous: number | null, next: number | null }} Page
 */

/** @template Row */
export class List {
  element = make("div", { className: "list" });
  #path;
  #columns;
  #empty;
  /** @type {Record<string, string>} */
  #query;
  #filters = actions();
  #body = make("div", { className: "list-body" });
  #requests = 0;
  #show = whenChanged((/** @type {[Page<Row>, unknown]} */ [page]) => this.#draw(page));

  /**
   * @param {string} path
   * @param {import("./table.js").Column<Row>[]} columns
   * @param {{ sort: string, empty: string }} how  `empty` is said in place of no rows
   */
  constructor(path, columns, { sort, empty }) {
    this.#path = path;
    this.#columns = columns;
    this.#empty = empty;
    this.#query = { sort };
    this.element.append(this.#filters, this.#body);
    this.addSearch("search", "Search");
  }

  /**
   * @param {string} key
   * @param {string} label
   */
  addSearch(key, label) {
    const box = make("input", { type: "search", className: "search", placeholder: label });
    box.ariaLabel = label;
    box.oninput = () => this.#ask({ [key]: box.value });
    this.#filters.append(box);
  }

  /**
   * @param {string} key
   * @param {string} label
   */
  addSwitch(key, label) {
    const box = make("input", { type: "checkbox" });
    box.onchange = () => this.#ask({ [key]: box.checked ? "yes" : "" });
    this.#filters.append(make("label", { className: "tick" }, box, label));
  }

  async refresh() {
    const request = ++this.#requests;
    const page = await requestJson(`${this.#path}?${new URLSearchParams(this.#query)}`);
    if (request === this.#requests) this.#show([page, this.#query]);
  }

  /** @param {Record<string, string>} changes */
  #ask(changes) {
    this.#query = { ...this.#query, offset: "0", ...changes };
    return refresh();
  }

  /** @param {Page<Row>} page */
  #draw({ rows, previous, next }) {
    const turn = (/** @type {string} */ label, /** @type {number | null} */ offset) =>
      offset === null ? [] : [button(label, () => this.#ask({ offset: String(offset) }))];
    const isNarrowed = this.#query.search || this.#query.least || previous !== null;
    const focused = this.#body.contains(document.activeElement);
    this.#body.replaceChildren(
      rows.length
        ? table(this.#columns, rows, (column) => this.#head(column))
        : hint(isNarrowed ? "Nothing is found." : this.#empty),
      actions(...turn("Previous", previous), ...turn("Next", next)),
    );
    const sorter = this.#body.querySelector("[aria-sort] button");
    if (focused && sorter instanceof HTMLElement) sorter.focus({ preventScroll: true });
  }

  /** @param {import("./table.js").Column<Row>} column */
  #head(column) {
    const head = plainHead(column);
    const { sort, label } = column;
    if (!sort) return head;
    const isRising = this.#query.sort === sort;
    if (isRising || this.#query.sort === `-${sort}`) {
      head.ariaSort = isRising ? "ascending" : "descending";
    }
    const onclick = () => this.#ask({ sort: isRising ? `-${sort}` : sort });
    head.replaceChildren(make("button", { className: "sorter", onclick }, label));
    return head;
  }
}
