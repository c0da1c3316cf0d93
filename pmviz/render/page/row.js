// One row of the timeline. Its elements are used again for another row, which is much quicker than making new ones.

import { el, write } from "./dom.js";
import { counted, number } from "./words.js";

export const ROW_HEIGHT = 24;

export class Row {
  #rank = el("span.rank");
  #count = el("span.count");
  #duration = el("span.duration");
  #thread = el(".thread");
  #steps = el(".steps", {}, this.#thread);
  /** The chips along the thread, each with what it shows. */
  #chips = [];
  element = el(".row", { role: "option" }, el(".head", {}, this.#rank, this.#count, this.#duration), this.#steps);

  /** Shows the rank, count and duration. `index` is the row's index in the scene, `line` its place in the list, and `most` the largest count of any row. */
  showHead({ scene, units }, index, line, most) {
    const { count, duration } = scene.rows[index];
    const { element } = this;
    element.id = `row-${index + 1}`;
    element.ariaLabel = `${units.row} ${index + 1}, ${counted(count, units.count)}${duration ? `, mean duration ${duration}` : ""}`;
    element.dataset.line = line;
    element.style.top = `${line * ROW_HEIGHT}px`;
    this.#count.style.setProperty("--share", count / most);
    write(this.#rank, index + 1);
    write(this.#count, number(count));
    write(this.#duration, duration ?? "");
  }

  /**
   * Shows the steps as chips, up to the first one beyond the column `reach`. `columns` has the column of each step, `cell`
   * is a column's width, and `hits` has the indexes of the steps at which a selected edge leaves.
   */
  showSteps(steps, keys, { columns, cell, reach, hits }) {
    const beyond = columns.findIndex((column) => column > reach);
    const drawn = beyond < 0 ? steps : steps.slice(0, beyond + 1);
    for (const { element } of this.#chips.splice(drawn.length)) element.remove();
    drawn.forEach((step, i) => this.#showChip(i, step, keys[step], i ? (columns[i] - columns[i - 1] - 1) * cell : 0));
    this.#thread.style.marginLeft = `${(columns[0] ?? 0) * cell}px`;

    while (this.#thread.nextSibling) this.#thread.nextSibling.remove();
    if (!steps.length) return this.#steps.append(el("em", {}, "no activity in view"));
    for (const [from, to] of runsOf(hits ?? [], steps.length)) {
      this.#steps.append(el("i.hit", { style: { left: `${columns[from] * cell}px`, width: `${(columns[to] - columns[from] + 1) * cell}px` } }));
    }
  }

  #showChip(i, step, { code, fill, ink }, gap) {
    const chip = (this.#chips[i] ??= { element: this.#thread.appendChild(el("span.chip")) });
    const style = `background:${fill};color:${ink};margin-left:${gap}px`;
    if (chip.style !== style) chip.element.style.cssText = chip.style = style;
    if (chip.step !== step) chip.element.dataset.step = chip.step = step;
    write(chip.element, code);
  }
}

/** The first and last step of each unbroken stretch of selected edges. */
function runsOf(hits, length) {
  const runs = [];
  for (const hit of hits) {
    const [from, to] = [Math.max(hit, 0), Math.min(hit + 1, length - 1)];
    if (runs.length && runs.at(-1)[1] >= from) runs.at(-1)[1] = to;
    else runs.push([from, to]);
  }
  return runs;
}
