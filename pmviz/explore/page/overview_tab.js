// The Overview tab shows how long cases take, when they start, and where they wait most.

import { BarChart } from "./bar_chart.js";
import { needsCases } from "./needs_cases.js";
import { isBound, setBounds } from "./operations.js";
import { follower } from "./server.js";
import { el, fill } from "./shared/dom.js";
import { waitLines } from "./shared/waits.js";

const FIGURE_NAMES = { median: "Median", mean: "Mean", least: "Shortest", most: "Longest" };
const WAITS_SHOWN = 3;

export function overviewTab(explorer) {
  const { store, workspace } = explorer;
  const part = (name, title, label, describe) => {
    const chart = new BarChart(label, { tooltip: workspace.tooltip, describe, choose: (bounds) => setBounds(store, name, bounds) });
    const reset = el("button.link", { "aria-label": `Reset: ${label}`, onclick: () => setBounds(store, name, []) }, "Reset");
    const [heading, hint] = [el("h2.grow", {}, title), el("span.plain", {}, "Drag to filter")];
    const show = (found, { where = [] }) => {
      hint.hidden = where.some((text) => isBound(name, text));
      reset.hidden = !hint.hidden;
      chart.show(found, workspace.graph.scene.differences?.sides);
    };
    return { head: el(".line", {}, heading, hint, reset), heading, chart: chart.element, show };
  };
  const durations = part("@duration", "How long does a case take?", "Durations", (from, until) => (until ? `${from} to under ${until}` : `${from} or more`));
  const starts = part("@start", "", "Cases over time", (from, until) => (until ? `From ${from}, before ${until}` : `From ${from}`));
  const [figures, charted, waits] = [el("dl.tiles"), el(".charts"), el(".top-waits")];
  const tip = el("p.plain.tip", {}, "Click an activity or an edge on the map to filter the cases by it, and to see who does the work.");

  const showCharts = ({ charts }, { cases }) => {
    if (!charts) return fill(charted, el("h2", {}, "How long does a case take?"), el("p.plain", {}, "These cases have no times."));
    if (!charted.contains(figures)) fill(charted, durations.head, figures, durations.chart, starts.head, starts.chart);
    const texts = new Map(charts.figures);
    fill(figures, Object.entries(FIGURE_NAMES).map(([name, label]) => el("div", {}, el("dt", {}, label), el("dd", {}, texts.get(name)))));
    fill(starts.heading, `Cases started each ${charts.starts.unit}`);
    durations.show(charts.durations, cases);
    starts.show(charts.starts, cases);
  };
  const askCharts = follower("/charts", showCharts, explorer.notices.fail);
  const show = () => {
    const more = el("button.link", { onclick: () => explorer.openTab("waits") }, "All waits");
    const heading = el(".line", {}, el("h2.grow", {}, "Where do cases wait most, in all?"), more);
    fill(waits, workspace.graph.scene.waits.total && [heading, waitLines(workspace.graph, "total", workspace.ranking, WAITS_SHOWN)]);
    tip.hidden = !explorer.log;
    if (explorer.log) return askCharts({ cases: explorer.cases, theme: explorer.theme });
    askCharts.forget();
    fill(charted, el("h2", {}, "How long does a case take?"), needsCases(explorer, "A chart of durations"));
  };
  return { id: "overview", label: "Overview", element: el("section.pane.overview", {}, charted, waits, tip), show };
}
