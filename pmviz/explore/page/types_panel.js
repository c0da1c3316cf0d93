// The object types of a net: which are shown, their colours and their order.

import { field, section } from "./controls.js";
import { setFilter } from "./operations.js";
import { el, fill, iconButton } from "./shared/dom.js";

/** The section of the settings that lists the types. A resource that is set aside is not ticked, and a tick takes it into the flow. */
export function typesSection(explorer) {
  const { store } = explorer;
  const { types } = explorer.input;
  const order = field(store, ["layout", "type_order"], []);
  const ordered = () => [...new Set([...order.get(), ...types])];
  const list = el(".fields");

  const move = (type, by) => {
    const others = ordered().filter((other) => other !== type);
    others.splice(ordered().indexOf(type) + by, 0, type);
    order.set(others);
  };
  const showOnly = (shown) => {
    const isUsual = shown.length === types.length && !store.request.view.filter.simplify;
    store.change((state) => setFilter(state, { object_types: isUsual ? null : shown }));
  };
  const paint = (type, color) => store.change(({ picture }) => (picture.colors = { ...picture.colors, [type]: color }));

  const rows = new Map(
    types.map((type) => {
      const toggle = () => showOnly(types.filter((other) => (other === type ? box.checked : explorer.typesInFlow.includes(other))));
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
      box.checked = explorer.typesInFlow.includes(type);
      box.disabled = box.checked && explorer.typesInFlow.length === 1;
      color.disabled = !explorer.colorOf(type);
      color.value = explorer.colorOf(type) ?? "#888888";
      up.disabled = ordered()[0] === type;
      down.disabled = ordered().at(-1) === type;
    }
  };
  return section("Object types", true, { element: list, show });
}
