// A long list, a page at a time.

import { button, h } from "./dom.js";
import { whole } from "./numbers.js";

/** `draw(from, to)` shows those items. `show(count, item)` turns to the page of that item, or stays where it can. */
export function pager(plural, size, draw) {
  let [count, first] = [0, 0];
  const place = h("span", { class: "hint", role: "status" });
  const turn = (label, step, other) =>
    button(label, (event) => {
      show(count, first + step);
      if (event.target.disabled) other().focus();
    }, { "aria-label": `${label} ${plural}` });
  const [back, on] = [turn("Previous", -size, () => on), turn("Next", size, () => back)];
  const element = h("p", { class: "actions", hidden: true }, back, on, place);

  function show(total, item = first) {
    count = total;
    first = size * Math.floor(Math.max(Math.min(item, count - 1), 0) / size);
    const end = Math.min(first + size, count);
    [back.disabled, on.disabled, element.hidden] = [first === 0, end === count, count <= size];
    place.textContent = `${whole(first + 1)} to ${whole(end)} of ${whole(count)} ${plural}`;
    draw(first, end);
  }
  return { element, show };
}
