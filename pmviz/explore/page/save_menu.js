// Saves what is on screen.

import { ask } from "./server.js";
import { el } from "./shared/dom.js";

const FORMATS = [["svg", "SVG"], ["png", "PNG"], ["pdf", "PDF"], ["html", "Web page"], ["json", "Document"]];

/** `request` gives what is to be saved, and `report` gets messages. Piped input can be saved too, for the pipeline. */
export function saveMenu({ request, report, piped }) {
  const save = async (format) => {
    open(false);
    try {
      const { name, content, messages } = await ask("/save", { request: request(), format });
      const bytes = Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
      const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
      el("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      report(messages);
    } catch (error) {
      report([{ level: "error", text: error.message }]);
    }
  };
  const formats = piped ? [...FORMATS, ["input", "Input, as input.json"]] : FORMATS;
  const menu = el(".menu", { hidden: true }, formats.map(([format, text]) => el("button", { onclick: () => save(format) }, text)));
  const opener = el("button.primary", { "aria-expanded": "false", onclick: () => open(menu.hidden) }, "Save");
  const open = (opened) => {
    menu.hidden = !opened;
    opener.setAttribute("aria-expanded", opened);
  };
  const element = el(".save", { onkeydown: (event) => event.key === "Escape" && open(false) }, opener, menu);
  for (const type of ["pointerdown", "focusin"]) addEventListener(type, ({ target }) => element.contains(target) || open(false));
  return element;
}
