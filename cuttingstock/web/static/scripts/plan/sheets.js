/** A plan's sheets, as the server draws them, and the buttons to print or download them. */

import { make } from "../dom.js";
import { download, request } from "../server.js";
import { actions, button } from "../shop/parts.js";
import { toast } from "../toast.js";
import { reasonOf } from "../words.js";

/** @import { Plan } from "./search.js" */

const STYLES = /<style>(.*?)<\/style>/gs;
const FILES = [
  { label: "PDF", file: ".pdf", byMaterial: true },
  { label: "Excel", file: ".xlsx" },
  { label: "CSV", file: ".csv" },
  { label: "Labels", file: "/labels.pdf", byMaterial: true, title: "A label for each piece" },
  { label: "Cuts", file: "/cuts.csv", title: "A row for each piece on each bar, as CSV" },
  { label: "Order (YAML)", file: "/order.yaml", title: "The order, to open again later" },
];
const TO_BUY = [
  { label: "To buy (PDF)", file: "/buy.pdf", byMaterial: true, title: "For a supplier" },
  { label: "To buy (Excel)", file: "/buy.xlsx", byMaterial: true, title: "For a supplier" },
];

/** By the id of the element that they dress. @type {Map<string, CSSStyleSheet>} */
const styleSheets = new Map();

export class Sheets {
  /** Its files then carry a warning. */
  isOutdated = false;
  onDraw = () => {};
  #takeaway;
  #report;
  #id = "";
  /** @type {string[]} */
  #materials = [];
  #chooser = make("select", { className: "search", ariaLabel: "Print only one material" });
  /** Those that come only for the whole plan. @type {HTMLButtonElement[]} */
  #wholeFiles = [];

  /**
   * @param {HTMLElement} takeaway
   * @param {HTMLElement} report
   */
  constructor(takeaway, report) {
    this.#takeaway = Object.assign(takeaway, { className: "takeaway", hidden: true });
    this.#report = Object.assign(report, { className: "report" });
    this.#chooser.onchange = () => this.#draw().catch((error) => toast(reasonOf(error), "bad"));
    const printing = button("Print", () => print(), "primary");
    takeaway.prepend(
      actions(printing, this.#chooser, ...FILES.map((file) => this.#button(file))),
      actions(...TO_BUY.map((file) => this.#button(file))),
    );
  }

  /** The only one that is shown, if any. "" is that of pieces with none. */
  get material() {
    return /** @type {string | undefined} */ (this.#materials[this.#chooser.selectedIndex - 1]);
  }

  /**
   * @param {string} id
   * @param {Plan} plan
   */
  async show(id, { order, patterns }) {
    this.#id = id;
    const each = patterns.map(({ pieces }) => order.pieces[pieces[0].piece].material ?? "");
    this.#materials = [...new Set(each)];
    const names = ["All materials", ...this.#materials.map((name) => name || "No material")];
    this.#chooser.replaceChildren(...names.map((name) => make("option", {}, name)));
    this.#chooser.hidden = this.#materials.length < 2;
    await this.#draw();
    this.#takeaway.hidden = false;
  }

  clear() {
    this.#takeaway.hidden = true;
    this.#report.replaceChildren();
  }

  async #draw() {
    const { material } = this;
    const query = new URLSearchParams(material === undefined ? {} : { material });
    const page = await (await request(`api/plans/${this.#id}.html?${query}`)).text();
    if (material !== this.material) return;
    showReport(this.#report, page);
    for (const each of this.#wholeFiles) each.disabled = material !== undefined;
    this.onDraw();
  }

  /** @param {{ label: string, file: string, title?: string, byMaterial?: boolean }} kind */
  #button({ label, file, title = "", byMaterial }) {
    const element = button(label, () => {
      const query = new URLSearchParams(this.isOutdated ? { outdated: "true" } : {});
      if (this.material !== undefined) query.set("material", this.material);
      return download(`api/plans/${this.#id}${file}?${query}`);
    });
    if (!byMaterial) this.#wholeFiles.push(element);
    return Object.assign(element, { title });
  }
}

/**
 * This is the only markup that the page takes in. The server has escaped every name in it, and the
 * content security policy would run no script. That also forbids <style>, so those are adopted.
 * @param {HTMLElement} host
 * @param {string} page  the whole of an HTML report
 */
export function showReport(host, page) {
  const body = page.slice(page.indexOf("<body>"));
  const styles = styleSheets.get(host.id) ?? new CSSStyleSheet();
  styles.replaceSync([...body.matchAll(STYLES)].map(([, rules]) => rules).join("\n"));
  document.adoptedStyleSheets = [...styleSheets.set(host.id, styles).values()];
  host.innerHTML = body.replace(STYLES, "");
}
