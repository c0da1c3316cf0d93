// The timeline's scrolling list. Only the rows in sight are in the page, so thousands of them scroll smoothly.

import { el, write } from "./dom.js";
import { ROW_HEIGHT, Row } from "./row.js";

const BLOCK = 24; // The number of rows that share their columns: see `closedUp`.
const SPARE_ROWS = 6; // This many rows are drawn above and below those in sight.
const NARROW_CELL = 9; // px for a step that shows no code
const CODE_LETTER = 7; // px for each letter of a code
const END_MARGIN = 20; // px after the longest row

export class RowList {
  #graph = null;
  #lines = [];
  /** For each line, the column of each step. It is null if all steps stand one after the other from the left. */
  #columns = null;
  #selected = new Map();
  #pinned = [];
  #fading = false;
  #ruled = false;
  #cell = 0;
  /** The column in which the selected steps are lined up, or 0. */
  #shift = 0;
  #most = 1;
  #cursor = -1;
  #drawn = new Map();
  /** The last column that the drawn rows have chips for. */
  #reach = 0;
  #nothing = el("p.plain", { hidden: true });

  /** `hover` and `pick` are called with `{ row, step }` or null, and the event. */
  constructor({ hover, pick }) {
    this.sheet = el(".sheet", {}, this.#nothing);
    const attributes = { tabindex: 0, role: "listbox", "aria-label": "Timeline", "aria-multiselectable": "true" };
    this.element = el(".rows", attributes, this.sheet);
    const on = (type, listener) => this.element.addEventListener(type, listener);
    on("scroll", () => this.#draw());
    on("pointermove", (event) => hover(this.#thingAt(event), event));
    on("pointerleave", (event) => hover(null, event));
    on("blur", (event) => hover(null, event));
    on("click", (event) => {
      const thing = this.#thingAt(event);
      if (!thing) return;
      pick(thing, event);
      this.#scrollToHit(this.#lines.indexOf(thing.row));
    });
    on("keydown", (event) => this.#key(event, hover, pick));
    new ResizeObserver(() => this.#draw()).observe(this.element);
  }

  /**
   * `lines` are the indexes of the rows to list, and `columns[row]` the column of each of a row's steps, if they have gaps.
   * With `anew`, the list is scrolled to its beginning.
   */
  show(graph, { lines, columns, selected, selection, narrow, clustered, anew }) {
    const { rows, keys } = graph.scene;
    const greatest = (values) => values.reduce((most, value) => Math.max(most, value), 0);
    const [hadLines, hadCell, hadShift] = [this.#lines, this.#cell, this.#shift];
    this.#graph = graph;
    this.#lines = lines;
    const endsInOneStep = graph.scene.trace?.direction === "back";
    this.#columns = columns ? closedUp(lines, columns, endsInOneStep) : null;
    this.#ruled = clustered;
    this.#selected = selected;
    this.#pinned = selection.variants;
    this.#fading = selection.edges.length > 0;
    this.#cursor = Math.min(this.#cursor, lines.length - 1);
    this.#most = greatest(rows.map((row) => row.count)) || 1;
    this.#cell = narrow ? NARROW_CELL : 12 + CODE_LETTER * Math.max(greatest(keys.map((key) => key.code.length)), 2);
    this.#shift = !clustered && this.#fading ? this.#lineUpHits() : 0;
    const lengths = this.#columns?.map((row) => (row.at(-1) ?? 0) + 1) ?? lines.map((row) => rows[row].steps.length);
    const width = greatest(lengths) * this.#cell;
    this.element.classList.toggle("narrow", narrow);
    this.sheet.style.cssText = `height:${lines.length * ROW_HEIGHT}px; width:calc(var(--head) + ${width + END_MARGIN}px); --cell:${this.#cell}px`;
    this.#nothing.hidden = lines.length > 0;
    write(this.#nothing, lines.length ? "" : `No ${graph.units.row} in view has ${selection.match === "all" ? "all of " : ""}what is selected.`);
    // Rows beyond the new end would keep the list from scrolling back to it.
    this.#keepLines(0, lines.length);
    // Where the list was scrolled to says nothing about other rows, or about steps that have moved.
    const hasOtherLines = anew || hadLines.length !== lines.length || hadLines.some((row, line) => row !== lines[line]);
    if (hasOtherLines) this.element.scrollTop = 0;
    if (hasOtherLines || hadCell !== this.#cell || hadShift !== this.#shift || !this.#hasStepInSight) {
      this.element.scrollLeft = endsInOneStep ? this.element.scrollWidth : 0;
    }
    this.#draw({ all: true });
  }

  /** Scrolls to the first selected step of the lines in sight, or else to that of the first line that has one. */
  scrollToFirstHit() {
    const hasHit = (line) => this.#hitColumn(line) !== undefined;
    const line = this.#linesInSight.find(hasHit) ?? [...this.#lines.keys()].find(hasHit);
    if (line === undefined) return;
    this.#scrollToLine(line);
    this.#scrollToHit(line);
  }

  get #linesInSight() {
    const { scrollTop, clientHeight } = this.element;
    return [...this.#lines.keys()].slice(Math.ceil(scrollTop / ROW_HEIGHT), Math.floor((scrollTop + clientHeight) / ROW_HEIGHT));
  }

  get #hasStepInSight() {
    const { scrollLeft } = this.element;
    return !scrollLeft || this.#linesInSight.some((line) => this.#columnsOf(line).at(-1) * this.#cell >= scrollLeft);
  }

  #scrollToLine(line) {
    const top = line * ROW_HEIGHT;
    this.element.scrollTop = Math.min(Math.max(this.element.scrollTop, top + ROW_HEIGHT - this.element.clientHeight), top);
  }

  /** Scrolls sideways to the first selected step of a line. */
  #scrollToHit(line) {
    if (this.#hitColumn(line) === undefined) return;
    const left = this.#hitColumn(line) * this.#cell;
    const { scrollLeft } = this.element;
    if (left < scrollLeft || left + 2 * this.#cell > scrollLeft + this.#room) this.element.scrollLeft = left - this.#room / 2;
  }

  /** The width in pixels that is left for the steps, beside the ranks and counts. */
  get #room() {
    return this.element.clientWidth - parseFloat(getComputedStyle(this.element).getPropertyValue("--head"));
  }

  #hitColumn(line) {
    const [hit] = this.#selected.get(this.#lines[line]) ?? [];
    return hit === undefined ? undefined : this.#columnsOf(line)[Math.max(hit, 0)];
  }

  #columnsOf(line) {
    return this.#columns?.[line] ?? this.#graph.scene.rows[this.#lines[line]].steps.map((_, i) => i);
  }

  /** Shifts the rows so that their first selected steps share a column, if one would otherwise be out of sight. It gives that column, or else 0. */
  #lineUpHits() {
    const hits = this.#lines.map((_, line) => this.#hitColumn(line));
    const last = hits.reduce((most, column) => Math.max(most, column ?? 0), 0);
    if ((last + 2) * this.#cell <= this.#room) return 0;
    this.#columns = hits.map((hit, line) => this.#columnsOf(line).map((column) => column + last - (hit ?? last)));
    return last;
  }

  /** Draws the rows that have come into sight. With `all`, it also redraws those that were in sight before. */
  #draw({ all = false } = {}) {
    const { scrollTop, scrollLeft, clientWidth, clientHeight } = this.element;
    this.element.classList.toggle("scrolled-aside", scrollLeft > 0);
    // A row may have a hundred steps, of which ten are in sight until it is scrolled sideways.
    const reach = scrollLeft > 0 ? Infinity : clientWidth / this.#cell;
    if (reach > this.#reach) all = true;
    if (all) this.#reach = reach;
    const first = Math.max(Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS, 0);
    const end = Math.min(Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + SPARE_ROWS, this.#lines.length);
    this.#keepLines(first, end);
    for (let line = first; line < end; line++) {
      const isNew = !this.#drawn.has(line);
      if (isNew) this.#drawn.set(line, new Row());
      const row = this.#drawn.get(line);
      if (isNew || all) this.#showRow(row, line);
      if (isNew) this.sheet.append(row.element);
      row.element.classList.toggle("cursor", line === this.#cursor);
    }
  }

  #keepLines(first, end) {
    for (const [line, row] of this.#drawn) {
      if (line >= first && line < end) continue;
      row.element.remove();
      this.#drawn.delete(line);
    }
  }

  #showRow(row, line) {
    const [index, { scene }, { element }] = [this.#lines[line], this.#graph, row];
    const hits = this.#selected.get(index);
    row.showHead(this.#graph, index, line, this.#most);
    row.showSteps(scene.rows[index].steps, scene.keys, { columns: this.#columnsOf(line), cell: this.#cell, reach: this.#reach, hits });
    element.ariaSelected = Boolean(hits);
    element.classList.toggle("faded", this.#fading && !hits);
    element.classList.toggle("ruled", this.#ruled && line > 0 && line % BLOCK === 0);
    element.classList.toggle("pinned", this.#pinned.includes(index + 1));
  }

  #thingAt({ target }) {
    const row = target.closest(".row");
    return row && { row: this.#lines[row.dataset.line], step: this.#graph.scene.keys[target.dataset.step] };
  }

  #key(event, hover, pick) {
    const page = Math.floor(this.element.clientHeight / ROW_HEIGHT);
    const move = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity }[event.key];
    if (move && this.#lines.length) {
      this.#cursor = Math.min(Math.max(this.#cursor + move, 0), this.#lines.length - 1);
      this.#scrollToLine(this.#cursor);
      this.#scrollToHit(this.#cursor);
      this.#draw();
      this.element.setAttribute("aria-activedescendant", `row-${this.#lines[this.#cursor] + 1}`);
      hover({ row: this.#lines[this.#cursor] }, event);
    } else if ((event.key === "Enter" || event.key === " ") && this.#cursor >= 0) {
      pick({ row: this.#lines[this.#cursor] }, event);
    } else return;
    event.preventDefault();
  }
}

/**
 * The columns of the steps of each of `lines`. An alignment of hundreds of rows is mostly gaps, so each block of rows
 * keeps only the columns that it uses. With `toRight`, all blocks end in the same column.
 */
function closedUp(lines, columns, toRight) {
  const blocks = [];
  for (let first = 0; first < lines.length; first += BLOCK) {
    const rows = lines.slice(first, first + BLOCK).map((row) => columns[row]);
    const used = [...new Set(rows.flat())].sort((a, b) => a - b);
    blocks.push({ rows, places: new Map(used.map((column, place) => [column, place])) });
  }
  const widest = blocks.reduce((most, { places }) => Math.max(most, places.size), 0);
  return blocks.flatMap(({ rows, places }) => {
    const shift = toRight ? widest - places.size : 0;
    return rows.map((row) => row.map((column) => places.get(column) + shift));
  });
}
