/** What this browser keeps between visits. All that must last is in the shop, on the server. */

const PREFIX = "cuttingstock.1."; // the number is that of the stored format

/** @typedef {"form" | "plan" | "ticks" | "answers" | "rack"} Key */

/**
 * @param {Key} key
 * @returns {any} undefined if there is nothing that can be read
 */
export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? "") ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {Key} key
 * @param {unknown} value
 * @returns {boolean} false if the storage is full or switched off
 */
export function keep(key, value) {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
