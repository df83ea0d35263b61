// The causes, each folded to one line until it is opened.

import { lineStyle, swatch } from "../core/chart.js";
import { button, fill, h, section } from "../core/dom.js";
import { choiceField, numberField, textField } from "../core/form.js";
import { counted } from "../core/numbers.js";
import { expertsTable } from "./experts.js";
import { answering } from "./request.js";
import { addCause, KINDS, nameOf, POINTS, SCHEDULES } from "./study.js";

export function causesSection(study, edit) {
  const list = h("div");
  const undo = h("p", { role: "status", class: "undo" });
  const cards = new Map();
  let opened = null;
  const change = (act, removed) => edit(act, removed, undo);

  function card(cause, index) {
    const focus = (selector) => cards.get(cause).element.querySelector(selector).focus();
    const [title, gist, flag] = [h("strong"), h("span", { class: "hint" }), h("span", { class: "error" })];
    const retell = () => {
      const count = answering(cause).length;
      title.textContent = nameOf(cause, index, "Cause");
      gist.textContent = count
        ? `${KINDS[cause.kind]}, from ${counted(count, "experts")}`
        : "No answers yet, so it is left out";
    };
    const reshaping = (key, choices, label) => {
      const field = choiceField(cause, key, choices, { label });
      field.classList.add(key);
      field.addEventListener("input", () => (change(() => {}), focus(`.field.${key} select`)));
      return field;
    };
    const schedule = cause.kind === "startup" && [
      reshaping("startups", SCHEDULES, "It is started"),
      cause.startups === "every"
        ? numberField(cause, "startupEvery", { label: "Time between startups", suffix: study.unit })
        : textField(cause, "startupAges", { label: "Ages at startup", suffix: study.unit, placeholder: "6; 18; 30" }),
    ];
    const element = h(
      "details",
      { class: "cause", name: "cause", open: cause.id === opened, oninput: retell },
      h("summary", {}, swatch(lineStyle(index).colour, "dot"), title, gist, flag),
      h(
        "div",
        { class: "fields" },
        textField(cause, "name", { label: "Cause" }),
        reshaping("kind", KINDS, "Each expert gives"),
        schedule,
      ),
      expertsTable(cause, study.unit, change, focus),
      cause.kind !== "startup" && options(cause, study.unit),
      button("Remove this cause", () => change(() => study.causes.splice(index, 1), nameOf(cause, index, "Cause")), {
        class: "link",
      }),
    );
    retell();
    cards.set(cause, { element, flag });
    return element;
  }

  function render() {
    if (cards.size) opened = [...cards].find(([, { element }]) => element.open)?.[0].id;
    cards.clear();
    fill(list, study.causes.map(card));
  }

  function add() {
    change(() => addCause(study));
    list.lastChild.open = true;
    list.lastChild.querySelector("input").select();
  }

  function showFaults() {
    for (const { element, flag } of cards.values()) {
      flag.textContent = element.querySelector("[aria-invalid=true]") ? "Needs attention" : "";
    }
  }

  if (study.causes.length === 1) opened = study.causes[0].id;
  render();
  const lead = "Open a cause to see or change its experts' answers. Causes are taken to act independently, and " +
    "the first to strike ends the unit's life.";
  return {
    element: section(
      { title: "Causes and experts", class: "screen-only", lead },
      list,
      undo,
      button("Add a cause", add),
    ),
    render,
    showFaults,
  };
}

function options(cause, unit) {
  const ranged = cause.kind === "intervals";
  const update = h("input", {
    type: "checkbox",
    checked: cause.update,
    oninput: () => (cause.update = update.checked),
  });
  return h(
    "details",
    {},
    h("summary", {}, "More options"),
    h(
      "div",
      { class: "fields" },
      numberField(cause, "shape", {
        label: "How it wears (Weibull shape)",
        placeholder: ranged ? "2" : "1",
        hint: "1 strikes at random, 2 is steady wear, and 4 is sharp wear-out.",
      }),
      ranged &&
        numberField(cause, "failureFree", {
          label: "It cannot strike before",
          suffix: unit,
          hint: "If empty, the start of the lowest range that any expert uses.",
        }),
      ranged && choiceField(cause, "rangePoint", POINTS, { label: "A range stands for" }),
    ),
    h("p", {}, h("label", { class: "actions" }, update, "Let the records update this cause")),
  );
}
