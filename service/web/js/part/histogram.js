// Sharing 100 parts among periods, by dragging, by arrow keys or by typing.

import { button, fill, h } from "../core/dom.js";
import { numberField } from "../core/form.js";
import { format, parseNumber } from "../core/numbers.js";
import { PARTS } from "./request.js";

const FEWEST = 2;
const MOST = 12;
const KEY_STEPS = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
  Home: -PARTS,
  End: PARTS,
};

export function histogramEditor(expert, unit, changed) {
  const { counts } = expert;
  const columns = h("div", { class: "histogram" });
  const rest = h("p", { class: "hint" });
  const valueOf = (index) => Math.max(parseNumber(counts[index]).value ?? 0, 0);
  const left = () => PARTS - counts.reduce((sum, _, index) => sum + valueOf(index), 0);
  // Adding a period brings back the one last removed.
  const removed = [];
  let top = 0;
  let dragging = false;

  function column(index) {
    const field = numberField(counts, index, { label: "", hideLabel: true });
    const bar = h("div", { class: "bar" });
    const slider = h("div", {
      class: "slider",
      role: "slider",
      tabindex: "0",
      "aria-orientation": "vertical",
      "aria-valuemin": "0",
      "aria-valuemax": PARTS,
    }, bar);
    const set = (wanted) => {
      const input = field.querySelector("input");
      input.value = Math.max(0, Math.min(Math.round(wanted), Math.floor(valueOf(index) + left())));
      input.dispatchEvent(new Event("input", { bubbles: true }));
    };
    const follow = ({ clientY }) => {
      const { bottom, height } = slider.getBoundingClientRect();
      if (dragging) set(((bottom - clientY) / height) * top);
    };
    slider.addEventListener("pointerdown", (event) => {
      slider.setPointerCapture(event.pointerId);
      dragging = true;
      follow(event);
    });
    slider.addEventListener("pointermove", follow);
    slider.addEventListener("lostpointercapture", () => {
      dragging = false;
      redraw();
    });
    slider.addEventListener("keydown", (event) => {
      if (!(event.key in KEY_STEPS)) return;
      event.preventDefault();
      set(valueOf(index) + KEY_STEPS[event.key]);
    });
    return h("div", { class: "column" }, slider, h("span", { class: "period", "aria-hidden": "true" }), field);
  }

  function redraw() {
    // The scale holds still under the pointer.
    if (!dragging) top = Math.min(PARTS, Math.max(30, ...counts.map((_, index) => 1.25 * valueOf(index))));
    const period = parseNumber(expert.period).value;
    [...columns.children].forEach((element, index) => {
      const span = period > 0 ? `${format(index * period, 4)}–${format((index + 1) * period, 4)}` : `No. ${index + 1}`;
      const name = `Parts that fail in ${period > 0 ? `${span} ${unit}` : `period ${index + 1}`}`;
      element.querySelector(".period").textContent = span;
      element.querySelector("label").textContent = name;
      element.querySelector(".bar").style.height = `${Math.min(100, (100 * valueOf(index)) / top)}%`;
      Object.assign(element.querySelector(".slider"), { ariaLabel: name, ariaValueNow: valueOf(index) });
    });
    const end = period > 0 ? `${format(counts.length * period, 4)} ${unit}` : "the last period";
    rest.textContent = left() < 0
      ? `That is ${format(-left())} too many.`
      : `The other ${format(left())} are still working after ${end}.`;
    [fewer.disabled, more.disabled] = [counts.length <= FEWEST, counts.length >= MOST];
  }

  function rebuild() {
    fill(columns, counts.map((_, index) => column(index)));
    redraw();
  }

  const resize = (change) => () => {
    change();
    rebuild();
    changed();
  };
  const more = button("Add a period", resize(() => counts.push(removed.pop() ?? "0")), { class: "link" });
  const fewer = button("Remove the last", resize(() => removed.push(counts.pop())), { class: "link" });
  rebuild();
  return h(
    "div",
    { oninput: redraw },
    h("p", { class: "question" }, `Of ${PARTS} new parts that are never replaced, how many fail in each period?`),
    numberField(expert, "period", { label: "Each period lasts", suffix: unit, wide: true }),
    columns,
    h("div", { class: "spread" }, rest, h("span", { class: "actions" }, more, fewer)),
  );
}
