// Changes that can be taken back, and then made again, so that Undo itself loses nothing.

import { button } from "./dom.js";

/** Make these changes, and return a function that trades them for what they replaced, each time that it is called. */
export function exchanged(holder, changes) {
  let other = changes;
  function trade() {
    const held = Object.fromEntries(Object.keys(other).map((key) => [key, holder[key]]));
    Object.assign(holder, other);
    other = held;
  }
  trade();
  return trade;
}

export function undoButton(trade) {
  const element = button("Undo", () => {
    element.textContent = element.textContent === "Undo" ? "Redo" : "Undo";
    trade();
    element.focus();
  }, { class: "link" });
  return element;
}
