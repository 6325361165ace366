/** Remembers the answers for a table, and gives them to the next one with the same headings. */

import { keep, recall } from "../storage.js";

/** @import { Choice, Reading, Table } from "./reading.js" */

const MOST_LAYOUTS = 100;
/** These hold for any list with those headings. Other answers wait for their question to recur. */
const ABOUT_COLUMNS = ["--column", "--mitres"];
/** These are about one file's own rows or sheets, and would damage the next. */
const NEVER_KEPT = ["--skip", "--keep", "--cell", "--sheet", "--range", "--stock-range", "--times"];

/**
 * @param {Table[]} tables
 * @param {Choice[]} choices
 */
export function remember(tables, choices) {
  const memory = load();
  const lasting = choices.filter((flags) => !flags.some((flag) => NEVER_KEPT.includes(flag)));
  for (const table of tables.filter(hasHeadings)) {
    const others = tables.filter(({ scope }) => scope && scope !== table.scope);
    const own = lasting.filter((flags) => !others.some(({ scope }) => flags[1]?.startsWith(scope)));
    memory.delete(keyOf(table)); // so that it counts as the newest
    if (own.length)
      memory.set(
        keyOf(table),
        own.map((flags) => unscoped(flags, table.scope)),
      );
  }
  keep("answers", [...memory].slice(-MOST_LAYOUTS));
}

/** @param {Table[]} tables */
export function forget(tables) {
  remember(tables, []);
}

/**
 * Return the remembered choices that bear on a reading, and have not been made yet.
 * @param {Reading} reading
 * @param {Choice[]} made
 */
export function recollect({ tables, questions }, made) {
  const memory = load();
  const offered = questions.flatMap(({ answers }) => answers.map(({ flags }) => flags));
  return tables
    .filter(hasHeadings)
    .flatMap((table) => (memory.get(keyOf(table)) ?? []).map((flags) => scoped(flags, table.scope)))
    .filter((flags) => ABOUT_COLUMNS.includes(flags[0]) || includes(offered, flags))
    .filter((flags) => !includes(made, flags));
}

/**
 * @param {Choice[]} choices
 * @param {Choice} choice
 */
export function includes(choices, choice) {
  return choices.some((other) => String(other) === String(choice));
}

/** @returns {Map<string, Choice[]>} */
function load() {
  return new Map(recall("answers"));
}

/** @param {Table} table */
function hasHeadings(table) {
  return table.headings.length > 0;
}

/** @param {Table} table */
function keyOf(table) {
  return JSON.stringify([table.holds, table.headings]);
}

/**
 * @param {Choice} flags  each flag followed by its value
 * @param {string} scope
 */
function scoped(flags, scope) {
  return flags.map((word, at) => (at % 2 ? scope + word : word));
}

/**
 * @param {Choice} flags
 * @param {string} scope
 */
function unscoped(flags, scope) {
  return flags.map((word, at) =>
    at % 2 && word.startsWith(scope) ? word.slice(scope.length) : word,
  );
}
