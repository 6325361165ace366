/** The ways in for a file: dropped on the page, or picked with a button. */

import { byId } from "../dom.js";
import { requestJson } from "../server.js";
import { toast } from "../toast.js";

/** @import { Holds } from "./reading.js" */

/** @param {(files: File[], holds: Holds) => void} open */
export function setUpFiles(open) {
  const picker = byId("file-picker", HTMLInputElement);
  let mostBytes = Infinity;
  requestJson("page/files").then(
    (readable) => {
      picker.accept = readable.suffixes.join();
      mostBytes = readable.most_bytes;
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
  setUpDropping(take);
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

/** @param {(files: File[], holds: Holds) => void} take */
function setUpDropping(take) {
  const cover = byId("drop-cover");
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  const holdsAt = (/** @type {DragEvent} */ { target }) =>
    target instanceof Node && byId("stock").contains(target) ? "stock" : "pieces";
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
    take([...(event.dataTransfer?.files ?? [])], holdsAt(event));
  });
}
