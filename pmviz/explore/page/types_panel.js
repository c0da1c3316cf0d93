// The object types of a net: which are shown, their colours and their order.

import { field, section } from "./controls.js";
import { el, fill, iconButton } from "./shared/dom.js";

/** The section of the settings that lists the types. `colorOf` gives the colour that a type is drawn in. */
export function typesSection(store, types, colorOf) {
  const shown = field(store, ["view", "filter", "object_types"], types);
  const order = field(store, ["layout", "type_order"], []);
  const ordered = () => [...new Set([...order.get(), ...types])];
  const list = el(".fields");

  const move = (type, by) => {
    const others = ordered().filter((other) => other !== type);
    others.splice(ordered().indexOf(type) + by, 0, type);
    order.set(others);
  };
  const paint = (type, color) => store.change(({ picture }) => (picture.colors = { ...picture.colors, [type]: color }));

  const rows = new Map(
    types.map((type) => {
      const toggle = () => shown.set(types.filter((other) => (other === type ? box.checked : shown.get().includes(other))));
      const box = el("input", { type: "checkbox", onchange: toggle });
      const color = el("input", { type: "color", "aria-label": `Colour of ${type}`, onchange: () => paint(type, color.value) });
      const up = iconButton("up", `Move ${type} earlier`, () => move(type, -1));
      const down = iconButton("down", `Move ${type} later`, () => move(type, 1));
      const element = el(".type", {}, el("label.grow", {}, box, el("span", {}, type)), color, up, down);
      return [type, { element, box, color, up, down }];
    }),
  );

  const show = () => {
    const focused = document.activeElement;
    fill(list, ordered().map((type) => rows.get(type)?.element));
    if (list.contains(focused)) focused.focus();
    for (const [type, { box, color, up, down }] of rows) {
      box.checked = shown.get().includes(type);
      box.disabled = box.checked && shown.get().length === 1;
      color.disabled = !colorOf(type);
      color.value = colorOf(type) ?? "#888888";
      up.disabled = ordered()[0] === type;
      down.disabled = ordered().at(-1) === type;
    }
  };
  return section("Object types", true, { element: list, show });
}
