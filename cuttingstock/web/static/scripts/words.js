/** Small pieces of English. */

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Give one of the server's messages a capital and a full stop.
 * @param {string} message
 */
export function sentence(message) {
  return message.charAt(0).toUpperCase() + message.slice(1) + (/[.?]$/.test(message) ? "" : ".");
}

/** @param {unknown} error */
export function reasonOf(error) {
  return sentence(error instanceof Error ? error.message : String(error));
}

/**
 * Whether each word of a search is in one of the texts.
 * @param {(string | null)[]} texts
 * @param {string} search
 */
export function matches(texts, search) {
  const all = texts.join(" ").toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => all.includes(word));
}
