// The Overview tab shows how long cases take, in all and between two activities, when they start, and where they wait most.

import { BarChart } from "./bar_chart.js";
import { needsCases } from "./needs_cases.js";
import { setBounds } from "./operations.js";
import { failure, follower } from "./server.js";
import { el, fill, selectBox } from "./shared/dom.js";
import { waitLines } from "./shared/waits.js";
import { counted } from "./shared/words.js";

const FIGURE_NAMES = { median: "Median", mean: "Mean", least: "Shortest", most: "Longest" };
const WAITS_SHOWN = 3;
const QUESTION = "How long does a case take?";

const lengths = (from, until) => (until ? `${from} to under ${until}` : `${from} or more`);

export function overviewTab(explorer) {
  const { workspace } = explorer;
  const durations = chartPart(explorer, QUESTION, "Durations", lengths);
  const starts = chartPart(explorer, "", "Cases over time", (from, until) => (until ? `From ${from}, before ${until}` : `From ${from}`));
  const between = betweenPart(explorer);
  const [charted, waits] = [el(".charts"), el(".top-waits")];
  const tip = el("p.plain.tip", {}, "Click an activity or an edge on the map to filter the cases by it, and to see who does the work.");
  const say = (...content) => fill(charted, el("h2", {}, QUESTION), content);

  const showCharts = ({ charts }, asked) => {
    if (!charts) return say(el("p.plain", {}, "These cases have no times."));
    if (!charted.contains(durations.head)) fill(charted, durations.head, durations.body, between.parts, starts.head, starts.body);
    fill(starts.heading, `Cases started each ${charts.starts.unit}`);
    durations.show(charts.durations);
    starts.show(charts.starts);
    between.show(charts.between, asked.between);
  };
  const askCharts = follower("/charts", showCharts, (error) => say(failure(error, show)));
  const show = () => {
    const { log } = explorer;
    const more = explorer.showsMap && el("button.link", { onclick: () => explorer.openTab("waits") }, "All waits");
    const heading = el(".line", {}, el("h2.grow", {}, "Where do cases wait most, in all?"), more);
    fill(waits, workspace.graph.scene.waits.total && [heading, waitLines(workspace.graph, "total", workspace.ranking, WAITS_SHOWN)]);
    tip.hidden = !log || !explorer.showsMap;
    if (log) return askCharts({ cases: explorer.cases, between: between.chosen(), theme: explorer.theme });
    askCharts.forget();
    say(needsCases(explorer, "A chart of durations"));
  };
  return { id: "overview", label: "Overview", element: el("section.pane.overview", {}, charted, waits, tip), show };
}

/** A chart whose bars filter the cases, under a heading and over any figures that it has. */
function chartPart({ store, workspace }, title, label, describe) {
  let name = null;
  const chart = new BarChart(label, { tooltip: workspace.tooltip, describe, choose: (where) => setBounds(store, name, where) });
  const reset = el("button.link", { "aria-label": `Reset: ${label}`, onclick: () => setBounds(store, name, []) }, "Reset");
  const [heading, hint, figures] = [el("h2.grow", {}, title), el("span.plain", {}, "Drag to filter"), el("dl.tiles")];
  const body = el(".charts", {}, figures, chart.element);
  const show = (found) => {
    name = found?.name;
    body.hidden = !found;
    reset.hidden = !found || !store.state.filters.some(({ bounds }) => bounds === name);
    hint.hidden = !found || !reset.hidden;
    if (!found) return;
    const texts = new Map(found.figures);
    fill(figures, texts.size > 0 && Object.entries(FIGURE_NAMES).map(([name, label]) => el("div", {}, el("dt", {}, label), el("dd", {}, texts.get(name)))));
    figures.hidden = !texts.size;
    chart.show(found, workspace.graph.scene.differences?.sides);
  };
  return { head: el(".line", {}, heading, hint, reset), heading, body, show };
}

/** The two lists of activities, and the histogram of the time from the one to the other. */
function betweenPart(explorer) {
  const part = chartPart(explorer, "Time between two activities", "Time between", lengths);
  const lists = ["From", "To"].map((label) => selectBox(`${label} the activity`, () => explorer.chartTimeBetween(lists.map(({ element }) => element.value))));
  const caption = el("p.plain.between-caption");
  /** Shows the choice in the lists, and returns it if it is complete. */
  const chosen = () => {
    const names = explorer.log.activities.toSorted(new Intl.Collator().compare);
    const ends = [0, 1].map((i) => (names.includes(explorer.between[i]) ? explorer.between[i] : ""));
    lists.forEach((list, i) => list.show([["", i ? "To…" : "From…"], ...names.map((name) => [name, name])], ends[i]));
    return ends.includes("") ? null : ends;
  };
  const show = (found, ends) => {
    part.show(found);
    caption.hidden = !ends;
    if (!ends) return;
    if (!found) return fill(caption, `None of these cases has ${ends[1]} after ${ends[0]}.`);
    const overlap = found.overlapping > 0 && ` In ${counted(found.overlapping, "case")} the two overlap, and the time is below 0.`;
    fill(caption, `From the first ${ends[0]} to the next ${ends[1]}, in ${counted(found.chosen.reduce((sum, cases) => sum + cases), "case")}.`, overlap);
  };
  return { parts: [part.head, el(".between", {}, lists[0].element, "→", lists[1].element), part.body, caption], chosen, show };
}
