/** The ways in for a file: dropped on the page, or picked with a button. */

import { byId } from "../dom.js";
import { requestJson } from "../server.js";
import { toast } from "../toast.js";
import { counted, reasonOf } from "../words.js";
import { filesIn } from "./folders.js";

/** @import { Holds } from "./reading.js" */

/** @param {(files: File[], holds: Holds) => void} open */
export function setUpFiles(open) {
  const picker = byId("file-picker", HTMLInputElement);
  let mostBytes = Infinity;
  /** @type {string[]} */
  let jobSuffixes = [];
  requestJson("page/files").then(
    (readable) => {
      picker.accept = readable.suffixes.join();
      mostBytes = readable.most_bytes;
      jobSuffixes = readable.job_suffixes;
    },
    () => {}, // the server then says itself what it cannot read
  );

  /** @type {(files: File[], holds: Holds) => void} */
  const take = (files, holds) => {
    if (files.reduce((bytes, file) => bytes + file.size, 0) > mostBytes) {
      toast(`That is too large to read: the limit is ${mostBytes / 2 ** 20} MB.`, "bad");
    } else if (files.length) open(files, holds);
  };
  setUpPicker(picker, take);
  setUpDropping((items, holds) => {
    Promise.all(items.map((item) => droppedFiles(item, jobSuffixes))).then(
      (files) => take(files.flat(), holds),
      (error) => toast(reasonOf(error), "bad"),
    );
  });
}

/**
 * Of a folder, only the parts of a job are read, as on the command line.
 * @param {DataTransferItem} item
 * @param {string[]} jobSuffixes
 */
async function droppedFiles(item, jobSuffixes) {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()]; // gone after the first await
  if (!entry?.isDirectory) return file ? [file] : [];
  const files = await filesIn(entry);
  const parts = files.filter(({ name }) => jobSuffixes.some((s) => name.toLowerCase().endsWith(s)));
  if (!parts.length) {
    throw new Error(`“${entry.name}” holds no DSTV, BVBS or KISS file. Drop the list itself.`);
  }
  if (parts.length < files.length) {
    toast(`Not read, in “${entry.name}”: ${counted(files.length - parts.length, "other file")}.`);
  }
  return parts;
}

/**
 * @param {HTMLInputElement} picker
 * @param {(files: File[], holds: Holds) => void} take
 */
function setUpPicker(picker, take) {
  /** @type {Holds} */
  let wanted = "pieces";
  for (const holds of /** @type {const} */ (["pieces", "stock"])) {
    byId(`open-${holds}`).addEventListener("click", () => {
      wanted = holds;
      picker.click();
    });
  }
  picker.addEventListener("change", () => {
    take([...(picker.files ?? [])], wanted);
    picker.value = ""; // or picking the same file again would be no change
  });
}

/** @param {(items: DataTransferItem[], holds: Holds) => void} take */
function setUpDropping(take) {
  const cover = byId("drop-cover");
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  const holdsAt = (/** @type {DragEvent} */ { target }) =>
    document.querySelector("#rack-screen") ||
    (target instanceof Node && byId("stock").contains(target))
      ? "stock"
      : "pieces";
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    cover.textContent = `Drop it here to read it as ${holdsAt(event)}`;
    cover.hidden = false;
  });
  document.addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) cover.hidden = true;
  });
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    cover.hidden = true;
    take([...(event.dataTransfer?.items ?? [])], holdsAt(event));
  });
}
