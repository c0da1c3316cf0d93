// Saves what is on screen.

import { popover } from "./popover.js";
import { download } from "./server.js";
import { el } from "./shared/dom.js";

const FORMATS = [["svg", "SVG"], ["png", "PNG"], ["pdf", "PDF"], ["html", "Web page"], ["json", "Document"]];

/** The Save menu. `request` returns the request to save. Piped input can be saved too, under the name `piped`, which the shell pipeline reads. */
export function saveMenu({ request, notices, piped, exports }) {
  const save = (format) => {
    close();
    download("/save", { request: request(), format }).then((messages) => notices.add(messages), notices.fail);
  };
  const formats = [...FORMATS, ...exports, piped && ["input", `Input, as ${piped}`]].filter(Boolean);
  const menu = el(".menu", {}, formats.map(([format, text]) => el("button", { onclick: () => save(format) }, text)));
  const { element, close } = popover(el("button.primary", {}, "Save"), menu);
  return element;
}
