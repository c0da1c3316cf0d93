// Saves what is on screen.

import { popover } from "./popover.js";
import { download } from "./server.js";
import { el, fill } from "./shared/dom.js";

const FORMATS = [["svg", "SVG"], ["png", "PNG"], ["pdf", "PDF"], ["html", "Web page"], ["json", "Document"]];

/** The Save menu. `request` returns the request to save. Piped input can be saved too, under the name that the shell pipeline reads. */
export function saveMenu(explorer, request) {
  const { notices, opening } = explorer;
  const { piped } = opening.input;
  const save = (format) => {
    close();
    download("/save", { request: request(), format }).then((messages) => notices.add(messages), notices.fail);
  };
  const menu = el(".menu");
  const list = () => {
    const formats = [...FORMATS, ...explorer.input.exports, piped && ["input", `Input, as ${piped}`]].filter(Boolean);
    fill(menu, formats.map(([format, text]) => el("button", { onclick: () => save(format) }, text)));
  };
  const { element, close } = popover(el("button.primary", { onclick: list }, "Save"), menu);
  return element;
}
