/** Where a key moves the focus in a grid, as it would in a spreadsheet. */

/**
 * @typedef {{ row: number, column: number }} Place
 * @typedef {{ filledRows: number, rows: number, columns: number, page: number }} Extent
 */

export class Cursor {
  /** @type {Place} */
  place = { row: 0, column: 0 };
  /** Enter returns to the column where a run of Tabs began. @type {number | undefined} */
  #home;

  /** @param {Place} place  where a click or a move has put the focus */
  moveTo(place) {
    if (place.row !== this.place.row) this.#home = undefined;
    this.place = place;
  }

  /**
   * @param {KeyboardEvent} event
   * @param {Extent} extent
   * @returns {Place | undefined} nothing for a key that the browser should handle
   */
  destination(event, extent) {
    if (event.key === "Tab") return event.shiftKey ? this.#previous(extent) : this.#next(extent);
    const wanted = this.#wanted(event, extent);
    if (!wanted) return undefined;
    this.#home = undefined;
    // The column after the last holds the button that removes the row.
    return {
      row: clamp(wanted.row, extent.rows - 1),
      column: clamp(wanted.column, extent.columns),
    };
  }

  /**
   * @param {KeyboardEvent} event
   * @param {Extent} extent
   */
  #wanted(event, { filledRows, page }) {
    const { row, column } = this.place;
    const { key, target, shiftKey } = event;
    if (event.ctrlKey || event.metaKey) {
      const end = { ArrowUp: 0, Home: 0, ArrowDown: filledRows - 1, End: filledRows - 1 }[key];
      return end === undefined ? undefined : { row: end, column };
    }
    if (event.altKey) return undefined;
    if (key === "Enter" && !(target instanceof HTMLButtonElement)) {
      return { row: row + (shiftKey ? -1 : 1), column: this.#home ?? column };
    }
    const down = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page }[key];
    if (down && !(target instanceof HTMLSelectElement)) return { row: row + down, column };
    const across = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (across && !shiftKey && leavesText(target, across)) return { row, column: column + across };
    return undefined;
  }

  /** After the first row that is still to be filled, Tab leaves. @param {Extent} extent */
  #next({ filledRows, columns }) {
    const { row, column } = this.place;
    this.#home ??= column;
    if (column + 1 < columns) return { row, column: column + 1 };
    return row < filledRows ? { row: row + 1, column: 0 } : undefined;
  }

  /** @param {Extent} extent */
  #previous({ columns }) {
    const { row, column } = this.place;
    if (column > 0) return { row, column: column - 1 };
    return row > 0 ? { row: row - 1, column: columns - 1 } : undefined;
  }
}

/**
 * An arrow moves the caret within text that is being edited, and otherwise to the next cell.
 * @param {EventTarget | null} control
 * @param {number} across
 */
function leavesText(control, across) {
  if (!(control instanceof HTMLInputElement) || control.type !== "text") return true;
  const { selectionStart: start, selectionEnd: end, value } = control;
  if (start === 0 && end === value.length) return true;
  return start === end && start === (across < 0 ? 0 : value.length);
}

/**
 * @param {number} index
 * @param {number} last
 */
function clamp(index, last) {
  return Math.max(0, Math.min(index, last));
}
