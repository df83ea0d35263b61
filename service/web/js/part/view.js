// One type of part, from the experts' answers and its records to a decision.

import { latest } from "../core/api.js";
import { h } from "../core/dom.js";
import { textField } from "../core/form.js";
import { unitField } from "../core/units.js";
import { addType, belongs, convertPlant } from "../plant/study.js";
import { answerSection } from "./answer.js";
import { costsSection } from "./costs.js";
import { expertsSection } from "./experts.js";
import { recordsSection } from "./records.js";
import { convertType } from "./study.js";

/** With a `key` that no type has, it shows the first, and makes one if there is none. */
export function partView({ plant }, page, key) {
  if (!plant.types.length) addType(plant);
  const part = plant.types.find((type) => type.key === key) ?? plant.types[0];
  const experts = expertsSection(part, plant, changed);
  const records = recordsSection(part, changed);
  const answer = answerSection(part, plant, changed, records.showSuspects);
  // Both read the same inputs, and reading an input clears its error. So they start together, before any error comes.
  // Each shows its own failures.
  const update = latest((signal) => Promise.all([experts.update(signal), answer.update(signal)]), () => {});
  const title = h("p", { class: "print-only subject" });

  function refresh() {
    title.textContent = part.name;
    experts.outdate();
    answer.outdate();
    update();
  }

  function changed() {
    page.keep();
    refresh();
  }

  const convert = (...change) => (belongs(plant, part) ? convertPlant(plant, ...change) : convertType(part, ...change));
  const element = h(
    "div",
    { oninput: changed },
    h("p", { class: "back screen-only" }, h("a", { href: "#parts" }, "← All parts")),
    h(
      "div",
      { class: "heading" },
      h("h1", { tabindex: "-1" }, "When should this part be replaced?"),
      title,
      h(
        "div",
        { class: "naming screen-only" },
        textField(part, "name", { label: "Part" }),
        unitField(part.unit, convert, page.redraw),
      ),
    ),
    experts.element,
    records.element,
    costsSection(part, plant, page.redraw),
    answer.element,
    answer.reminder,
  );
  refresh();
  return { element, stop: () => [update.stop, records.stop].forEach((stop) => stop()) };
}
