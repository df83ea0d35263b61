// One part, from the experts' answers to a decision.

import { latest } from "../core/api.js";
import { h } from "../core/dom.js";
import { choiceField, textField } from "../core/form.js";
import { UNITS } from "../core/terms.js";
import { answerSection } from "./answer.js";
import { costsSection } from "./costs.js";
import { expertsSection } from "./experts.js";
import { recordsSection } from "./records.js";

export function partView({ part }, keep) {
  const experts = expertsSection(part, changed);
  const records = recordsSection(part, changed, keep);
  const costs = costsSection(part);
  const answer = answerSection(part, changed);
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
    keep();
    refresh();
  }

  const unit = choiceField(part, "unit", UNITS, { label: "Ages are in" });
  unit.addEventListener("input", () => [experts, records, costs].forEach((each) => each.render()));
  const element = h(
    "div",
    { oninput: changed },
    h(
      "div",
      { class: "heading" },
      h("h1", {}, "When should this part be replaced?"),
      title,
      h("div", { class: "naming screen-only" }, textField(part, "name", { label: "Part" }), unit),
    ),
    experts.element,
    records.element,
    costs.element,
    answer.element,
    answer.reminder,
  );
  refresh();
  return { element, stop: () => [update.stop, records.stop].forEach((stop) => stop()) };
}
