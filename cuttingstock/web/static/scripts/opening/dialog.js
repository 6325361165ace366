/** The dialog between a dropped file and the form: it shows the reading and takes the answers. */

import { byId } from "../dom.js";
import { isBlank } from "../form/form.js";
import { counted, reasonOf } from "../words.js";
import { forget, includes, recollect, remember } from "./memory.js";
import { withList, withOrder } from "./merging.js";
import { drawPointing } from "./pointing.js";
import { NOTHING_READ, read, toUpload } from "./reading.js";
import { keepingPlace, showButtons, showReading } from "./view.js";

/**
 * @import { Store } from "../form/store.js"
 * @import { Choice, Holds, Reading, Upload } from "./reading.js"
 */

const PASTED = "Pasted rows.txt";
const MITRES = ["--mitres"];
const OF_CELLS = ["--column", "--skip", "--keep", "--sheet"];

export class OpeningDialog {
  #store;
  #dialog = byId("opening", HTMLDialogElement);
  #holdsBox = byId("holds", HTMLSelectElement);
  #listUnits = byId("list-units", HTMLSelectElement);
  #times = byId("times", HTMLInputElement);
  #mitres = byId("read-mitres", HTMLInputElement);
  /** @type {Promise<Upload[]>} */
  #files = Promise.resolve([]);
  /** @type {Choice[]} */
  #choices = [];
  #reading = NOTHING_READ;
  #requests = 0;
  #isHoldsChosen = false;

  /** @param {Pick<Store, "form" | "change">} store */
  constructor(store) {
    this.#store = store;
    for (const control of [this.#listUnits, this.#times]) control.oninput = () => this.#read();
    this.#holdsBox.onchange = () => {
      this.#isHoldsChosen = true;
      this.#start({ recollects: true });
    };
    this.#mitres.onchange = () =>
      this.#mitres.checked ? this.#choose(MITRES) : this.#choose([], MITRES);
    byId("start-again").onclick = () => this.#start({ recollects: false });
    byId("forget").onclick = () => {
      forget(this.#reading.tables);
      this.#start({ recollects: false });
    };
    byId("cancel-opening").onclick = () => this.#dialog.close();
    byId("use-list").onclick = () => this.#use({ adds: false });
    byId("add-list").onclick = () => this.#use({ adds: true });
  }

  /**
   * @param {File[]} files
   * @param {Holds} holds
   */
  open(files, holds) {
    this.#files = Promise.all(files.map(toUpload));
    this.#holdsBox.value = holds;
    this.#isHoldsChosen = holds === "stock";
    byId("opening-title").textContent =
      files.length > 1 ? counted(files.length, "file") : files[0].name;
    byId("paste-as-is").hidden = true;
    this.#show(NOTHING_READ);
    if (!this.#dialog.open) this.#dialog.showModal();
    this.#start({ recollects: true });
  }

  /** @type {import("../form/tables.js").ReadPasted} */
  openPasted(text, holds, pasteAsIs) {
    this.open([new File([text], PASTED)], holds);
    byId("opening-title").textContent = "The rows that you pasted";
    byId("paste-as-is").hidden = !pasteAsIs;
    byId("paste-as-is").onclick = () => {
      this.#dialog.close();
      pasteAsIs?.();
    };
  }

  get #holds() {
    return /** @type {Holds} */ (this.#holdsBox.value);
  }

  /** @param {{ recollects: boolean }} how */
  #start(how) {
    this.#choices = [];
    this.#listUnits.value = this.#times.value = "";
    byId("remembered").hidden = true;
    this.#read(how);
  }

  /** Taking back an earlier choice is enough, if this is its opposite. @type {import("./preview.js").Choose} */
  #choose(choice, opposite = []) {
    const others = this.#choices.filter((each) => !includes([opposite], each));
    this.#choices = others.length < this.#choices.length ? others : [...others, choice];
    this.#read();
  }

  /** Roles and rows were chosen for the old cells, so they go with them. @type {import("./pointing.js").Point} */
  #point(choice, replaces) {
    const outdated = replaces ? [choice[0], ...(choice[0] === "--range" ? OF_CELLS : [])] : [];
    this.#choices = [...this.#choices.filter(([flag]) => !outdated.includes(flag)), choice];
    this.#read();
  }

  async #read({ recollects } = { recollects: false }) {
    const request = ++this.#requests;
    this.#dialog.ariaBusy = "true";
    byId("opening-status").textContent = "Reading…";
    const reading = await this.#send().catch((error) => ({
      ...NOTHING_READ,
      error: reasonOf(error),
    }));
    if (request !== this.#requests) return;
    if (reading.is_rack && !this.#isHoldsChosen) {
      this.#holdsBox.value = "stock";
      this.#holdsBox.dispatchEvent(new Event("change"));
      return;
    }
    const recollected = recollects ? recollect(reading, this.#choices) : [];
    if (recollected.length) {
      this.#choices.push(...recollected);
      byId("remembered").hidden = false;
      await this.#read({ recollects }); // an answer may bring up the next question
      return;
    }
    this.#dialog.ariaBusy = null;
    keepingPlace(() => this.#show(reading));
  }

  async #send() {
    const typed = [
      ["--list-units", this.#listUnits.value],
      ["--times", this.#times.value.trim()],
    ];
    const choices = [...this.#choices, ...typed.filter(([, value]) => value)];
    return read(await this.#files, this.#holds, choices, this.#store.form);
  }

  /** @param {Reading} reading */
  #show(reading) {
    this.#reading = reading;
    const hasRows = !this.#store.form[this.#holds].every(isBlank);
    const isOpen = Boolean(this.#dialog.querySelector("#pointing[open]"));
    const state = { holds: this.#holds, choices: this.#choices, isOpen };
    showReading(
      reading,
      this.#choose.bind(this),
      drawPointing(reading, state, this.#point.bind(this)),
    );
    showButtons(reading, this.#holds, hasRows);
    byId("start-again").hidden = this.#choices.length === 0;
    this.#mitres.checked = includes(this.#choices, MITRES);
    this.#mitres.disabled = this.#times.disabled = this.#holds === "stock";
  }

  /** @param {{ adds: boolean }} how */
  #use({ adds }) {
    const { form: read, tables, is_whole_order: isWhole } = this.#reading;
    if (!read || this.#dialog.ariaBusy) return;
    remember(tables, this.#choices);
    const { form } = this.#store;
    this.#store.change(isWhole ? withOrder(form, read) : withList(form, read, this.#holds, adds));
    this.#dialog.close();
  }
}
