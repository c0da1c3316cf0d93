// Plays the log on the map, in the log's own time: play and pause, a speed, and a scrubber.

import { withoutLog } from "./needs_cases.js";
import { Dots } from "./replay_dots.js";
import { ask, busy } from "./server.js";
import { el, fill, icon, iconButton, svgEl } from "./shared/dom.js";
import { counted, number } from "./shared/words.js";

const WHOLE_LOG = 60_000; // ms that the whole log takes to play at 1×
const SPEEDS = [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2, 4];
const SCRUBBER_STOPS = 10_000;
const STILL_FOR = 1500; // ms between two pictures, for those who asked for less motion
const LONGEST_FRAME = 200; // ms that one animation frame may count for, so that a browser tab that was hidden resumes where it stopped
const [DAY, MINUTE] = [86_400_000, 60_000];

const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

export class Replay {
  #explorer;
  #log = null;
  #time = 0;
  #frame = null;

  constructor(explorer) {
    this.#explorer = explorer;
    const { map } = explorer.workspace;
    this.dots = new Dots(map);
    this.button = el("button.icon.play", { onclick: () => this.#play(this.#frame === null) });
    this.scrubber = el("input", { type: "range", min: 0, max: SCRUBBER_STOPS, "aria-label": "Time", oninput: () => this.#go(this.scrubber.value / SCRUBBER_STOPS) });
    this.curve = svgEl("svg", { preserveAspectRatio: "none", "aria-hidden": "true" });
    this.speed = el("select", { "aria-label": "Speed" }, SPEEDS.map((value) => el("option", { value, selected: value === 1 }, `${value}×`)));
    [this.clock, this.queue, this.caveat] = [el("time"), el("span.queue.grow"), el("span.caveat")];
    const close = iconButton("close", "End the replay", () => this.toggle());
    this.element = el(
      "section.replay",
      { "aria-label": "Replay", hidden: true },
      el(".controls", {}, this.button, this.clock, el(".scrubber", { title: "The curve shows how many cases are under way" }, this.curve, this.scrubber), this.speed, close),
      el(".captions", {}, this.queue, this.caveat),
    );
    map.viewport.watchers.add(() => this.#log && this.#draw());
  }

  async toggle() {
    const explorer = this.#explorer;
    if (!this.element.hidden) return this.#open(false);
    if (!explorer.log) return explorer.notices.say(withoutLog(explorer, "A replay"));
    if (!explorer.showsMap) return explorer.notices.say("A replay runs on the map, and not on the model.");
    this.#open(true);
    await busy(async () => {
      await this.refresh();
      if (this.#log) this.#play(!prefersStillness());
    });
  }

  /** Loads the replay again for the map that is now on screen, and keeps the clock's time. */
  async refresh() {
    if (this.element.hidden) return;
    const { workspace, shownRequest, notices } = this.#explorer;
    const { graph } = workspace;
    if (!this.#explorer.log || !this.#explorer.input.counts_cases) return this.#open(false);
    const log = await busy(() => ask("/replay", { request: shownRequest })).catch(notices.fail);
    if (graph !== workspace.graph || this.element.hidden) return;
    if (!log) return this.#open(false);
    const moment = this.#log ? this.#log.start + this.#time * this.#log.length : log.start;
    this.#log = { ...log, format: clockFormat(log.length, this.#explorer.log.zone) };
    const hasHiddenPaths = this.dots.load(log, graph);
    const sample = log.played < log.cases && `Plays a sample: ${number(log.played)} of ${counted(log.cases, "case")}.`;
    fill(this.caveat, [sample, hasHiddenPaths && "Cases on hidden paths have no dot."].filter(Boolean).join(" "));
    const most = Math.max(...log.under_way, 1);
    this.curve.setAttribute("viewBox", `0 0 ${log.under_way.length - 1} ${most}`);
    fill(this.curve, svgEl("path", { d: `M0 ${most}${log.under_way.map((count, i) => `L${i} ${most - count}`).join("")}V${most}z` }));
    this.#go((moment - log.start) / log.length);
  }

  #open(opened) {
    const { workspace, toolbar } = this.#explorer;
    this.#log = null;
    this.#play(false);
    this.element.hidden = !opened;
    toolbar.replay.setAttribute("aria-pressed", opened);
    if (opened) workspace.map.canvas.after(this.dots.element);
    else this.dots.element.remove();
  }

  #play(playing) {
    cancelAnimationFrame(this.#frame);
    this.#frame = null;
    fill(this.button, icon(playing ? "pause" : "play")).setAttribute("aria-label", playing ? "Pause" : "Play");
    if (!playing || !this.#log) return;
    if (this.#time === 1) this.#go(0);
    let [before, passed] = [performance.now(), 0];
    const step = (now) => {
      passed += Math.min(Math.max(now - before, 0), LONGEST_FRAME);
      before = now;
      if (!prefersStillness() || passed >= STILL_FOR) {
        this.#go(this.#time + (passed * this.speed.value) / WHOLE_LOG);
        passed = 0;
      }
      if (this.#time < 1) this.#frame = requestAnimationFrame(step);
      else this.#play(false);
    };
    this.#frame = requestAnimationFrame(step);
  }

  #go(time) {
    if (!this.#log) return;
    this.#time = Math.min(Math.max(time, 0), 1);
    this.scrubber.value = this.#time * SCRUBBER_STOPS;
    this.clock.textContent = this.#log.format.format(this.#log.start + this.#time * this.#log.length);
    this.scrubber.setAttribute("aria-valuetext", this.clock.textContent);
    this.#draw();
  }

  #draw() {
    const longest = this.dots.draw(this.#time);
    const { played, cases } = this.#log;
    const name = longest && this.#explorer.workspace.graph.edgeName(longest.source, longest.target);
    const count = longest && `${counted(longest.cases, "case")}${played < cases ? " of the sample" : ""}`;
    this.queue.textContent = longest ? `Longest queue: ${name}, ${count}` : "No case is waiting";
  }
}

/** The format of the clock. It shows seconds for a short log, minutes for a longer one, and only the date beyond two years. */
function clockFormat(length, zone) {
  const parts = { dateStyle: "medium", timeStyle: length > 730 * DAY ? undefined : length > 600 * MINUTE ? "short" : "medium" };
  try {
    return new Intl.DateTimeFormat("en-GB", { ...parts, timeZone: zone });
  } catch {
    return new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "long", timeZone: "UTC" });
  }
}
