// A chart of cases in bars. Dragging over it, or Shift with the arrows and then Enter, chooses a run of bars.

import { el, fill } from "./shared/dom.js";
import { counted, number } from "./shared/words.js";

const MOST_TICKS = 5;

export class BarChart {
  #chart = null;
  /** The first and the latest bar of the run that is being chosen. */
  #run = null;
  #handlers;

  /** `handlers.choose` gets the conditions that keep the chosen bars' cases. `handlers.describe` gives the tooltip's title from a lower and an upper bound. The last bar has no upper bound. */
  constructor(label, handlers) {
    this.#handlers = handlers;
    this.bars = el(".bars", {
      tabindex: 0,
      role: "group",
      "aria-label": label,
      onpointerdown: (event) => this.#press(event),
      onpointermove: (event) => this.#move(event),
      onpointerup: (event) => this.bars.hasPointerCapture(event.pointerId) && this.#choose(),
      onpointercancel: () => this.#mark(null),
      onpointerleave: () => handlers.tooltip.hide(),
      onkeydown: (event) => this.#key(event),
      onblur: () => this.#mark(null),
    });
    this.most = el(".most");
    this.ticks = el(".ticks");
    this.element = el(".chart", {}, this.most, this.bars, this.ticks);
  }

  /** Draws the bars. In a comparison, `sides` holds the two groups of cases, whose colours divide each bar. */
  show(chart, sides) {
    const { all, chosen, first_side, bounds } = (this.#chart = chart);
    // When the chart is zoomed in on the chosen cases, its last bar holds all the cases beyond, and must not set the scale.
    const most = Math.max(...all.slice(0, -1), chosen.at(-1), 1);
    const part = (count, color) => count > 0 && el("i", { style: { height: `max(${(100 * count) / most}%, 1.5px)`, background: color } });
    const bar = (count, i) => {
      const own = first_side && sides ? [part(chosen[i] - first_side[i], sides[1].color), part(first_side[i], sides[0].color)] : part(chosen[i], "var(--accent)");
      return el(".bar", { "data-cases": chosen[i] }, part(Math.min(count, most) - chosen[i], "var(--faint)"), own);
    };
    fill(this.bars, all.map(bar));
    fill(this.most, counted(most, "case"));
    const longest = Math.max(...bounds.map(({ label }) => label.length));
    const every = Math.ceil(bounds.length / (longest > 12 ? MOST_TICKS - 2 : longest > 8 ? MOST_TICKS - 1 : MOST_TICKS));
    const tick = ({ label }, i) => i % every === 0 && bounds.length - i >= every * 0.75 && el("span", { style: { left: `${(100 * i) / bounds.length}%` } }, label);
    fill(this.ticks, bounds.map(tick));
    this.#run = null;
  }

  #barAt({ clientX }) {
    const { left, width } = this.bars.getBoundingClientRect();
    return this.#within(Math.floor(((clientX - left) / width) * this.#chart.all.length));
  }

  #within(bar) {
    return Math.min(Math.max(bar, 0), this.#chart.all.length - 1);
  }

  #press(event) {
    if (event.button) return;
    this.bars.setPointerCapture(event.pointerId);
    this.#mark([this.#barAt(event), this.#barAt(event)]);
  }

  #move(event) {
    const bar = this.#barAt(event);
    const isDragging = this.#run && this.bars.hasPointerCapture(event.pointerId);
    if (isDragging) this.#mark([this.#run[0], bar]);
    this.#tell(isDragging ? this.#run : [bar, bar], event);
  }

  #key(event) {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step) {
      const bar = this.#within(this.#run ? this.#run[1] + step : 0);
      this.#mark([event.shiftKey && this.#run ? this.#run[0] : bar, bar]);
      this.#tell(this.#run, event);
    } else if (event.key === "Enter") this.#choose();
    else return;
    event.preventDefault();
  }

  #mark(run) {
    this.#run = run;
    [...this.bars.children].forEach((bar, i) => bar.classList.toggle("in-run", Boolean(run) && i >= Math.min(...run) && i <= Math.max(...run)));
    if (!run) this.#handlers.tooltip.hide();
  }

  #tell(run, event) {
    const { all, bounds } = this.#chart;
    const [from, until] = [Math.min(...run), Math.max(...run) + 1];
    const cases = all.slice(from, until).reduce((sum, count) => sum + count);
    this.#handlers.tooltip.show(this.#handlers.describe(bounds[from].label, bounds[until]?.label), [["cases", number(cases)]]);
    this.#handlers.tooltip.follow(event);
  }

  #choose() {
    if (!this.#run) return;
    const { name, bounds } = this.#chart;
    const [from, until] = [Math.min(...this.#run), Math.max(...this.#run) + 1];
    this.#mark(null);
    this.#handlers.choose([from > 0 && `${name}>=${bounds[from].value}`, bounds[until] && `${name}<${bounds[until].value}`].filter(Boolean));
  }
}
