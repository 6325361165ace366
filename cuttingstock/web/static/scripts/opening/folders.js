/** The files of a folder that is dropped on the page. */

const HIDDEN = /^(\.|~\$|__MACOSX)/;

/**
 * Return the files of a folder and its subfolders, each named by its path.
 * @param {FileSystemEntry} entry
 * @returns {Promise<File[]>}
 */
export async function filesIn(entry) {
  if (entry.isFile) {
    /** @type {File} */
    const file = await new Promise((resolve, reject) =>
      /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject),
    );
    return [new File([file], entry.fullPath.slice(1))];
  }
  const entries = await entriesOf(/** @type {FileSystemDirectoryEntry} */ (entry));
  const shown = entries
    .filter(({ name }) => !HIDDEN.test(name))
    .sort((one, other) => one.name.localeCompare(other.name, "en", { numeric: true }));
  return (await Promise.all(shown.map(filesIn))).flat();
}

/**
 * A browser hands the entries over in portions, and an empty one is the last.
 * @param {FileSystemDirectoryEntry} folder
 */
async function entriesOf(folder) {
  const reader = folder.createReader();
  const entries = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const portion = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!portion.length) return entries;
    entries.push(...portion);
  }
}
