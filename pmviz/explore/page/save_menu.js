// Saves what is on screen, or the report on its cases.

import { reportedCases } from "./findings.js";
import { popover } from "./popover.js";
import { download } from "./server.js";
import { el, fill } from "./shared/dom.js";

const FORMATS = [["svg", "SVG"], ["png", "PNG"], ["pdf", "PDF"], ["html", "Web page"], ["json", "Document"]];
const REPORTS = [["html", "Report as a web page"], ["pdf", "Report as PDF"], ["pptx", "Report as slides"]];

/** The Save menu. `request` returns the request to save. Piped input can be saved too, under the name that the shell pipeline reads. */
export function saveMenu(explorer, request) {
  const { notices, opening } = explorer;
  const { piped } = opening.input;
  const entry = (route, body) => ([format, text]) => {
    const save = () => {
      close();
      download(route, { ...body(), format }).then((messages) => notices.add(messages), notices.fail);
    };
    return el("button", { onclick: save }, text);
  };
  const ofView = entry("/save", () => ({ request: request() }));
  const ofReport = entry("/report", () => ({ cases: reportedCases(explorer.store.state) }));
  const menu = el(".menu");
  const list = () => {
    const formats = [...FORMATS, ...explorer.input.exports, piped && ["input", `Input, as ${piped}`]].filter(Boolean);
    fill(menu, formats.map(ofView), opening.has_log && REPORTS.map(ofReport));
  };
  const { element, close } = popover(el("button.primary", { onclick: list }, "Save"), menu);
  return element;
}
