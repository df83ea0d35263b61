// A fleet, from its assets to what is due and what it will cost.

import { fill, h } from "../core/dom.js";
import { choiceField, textField } from "../core/form.js";
import { UNITS } from "../core/terms.js";
import { answerSection } from "./answer.js";
import { assetsSection } from "./assets.js";
import { outlookSection } from "./outlook.js";
import { typesSection } from "./types.js";

export function fleetView(study, keep) {
  const { fleet } = study;
  const assets = assetsSection(fleet, { changed, reloaded, keep });
  const types = typesSection(study, changed);
  const outlook = outlookSection(fleet, types.render);
  const answer = answerSection(fleet, types);
  const [title, naming] = [h("p", { class: "print-only subject" }), h("div", { class: "naming screen-only" })];
  const render = () => [assets, types, outlook].forEach((each) => each.render());

  function changed() {
    keep();
    answer.refresh();
  }

  function reloaded() {
    putNaming();
    render();
    changed();
  }

  function putNaming() {
    const [name, unit] = [
      textField(fleet, "name", { label: "Fleet" }),
      choiceField(fleet, "unit", UNITS, { label: "Ages are in" }),
    ];
    // The name changes no figure, so the plan stands.
    name.addEventListener("input", (event) => {
      event.stopPropagation();
      title.textContent = fleet.name;
      keep();
    });
    unit.addEventListener("input", render);
    title.textContent = fleet.name;
    fill(naming, name, unit);
  }

  putNaming();
  const heading = h("div", { class: "heading" }, h("h1", {}, "What is due across the fleet?"), title, naming);
  const element = h(
    "div",
    { oninput: changed },
    heading,
    assets.element,
    types.element,
    outlook.element,
    answer.element,
    answer.reminder,
  );
  answer.refresh();
  return { element, stop: () => [assets, answer].forEach((each) => each.stop()) };
}
