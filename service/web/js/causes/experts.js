// One cause's table: a row for each expert.

import { button, h, table } from "../core/dom.js";
import { numberField, textField } from "../core/form.js";
import { format } from "../core/numbers.js";
import { addsUp, sumOf } from "./request.js";
import { nameOf, newExpert } from "./study.js";

const QUESTIONS = {
  intervals: (unit) =>
    `If the unit could fail in this way only, what would its mean life be, in ${unit}? Each expert ` +
    `shares 100% among the ranges.`,
  means: () => "If the unit could fail in this way only, how long would it last on average?",
  startup: () => "What is the chance that one startup ends in a failure?",
};

/** `edit(change, removed)` makes a change, and offers to undo it if something was `removed`. */
export function expertsTable(cause, unit, edit, focus) {
  const { kind, rangeEnds, experts } = cause;
  const [starts, sums] = [rangeEnds.map(() => h("span")), experts.map(() => h("span"))];
  const cell = (model, key, label) => numberField(model, key, { label, hideLabel: true });

  function retell() {
    starts.forEach((start, index) => (start.textContent = `${index ? rangeEnds[index - 1].trim() || "…" : 0} to`));
    sums.forEach((shown, index) => {
      const sum = sumOf(experts[index]);
      shown.textContent = sum ? `${format(sum, 4)}%` : "–";
      shown.className = sum && !addsUp(sum) ? "error" : "hint";
    });
  }

  const lists = [rangeEnds, ...experts.map(({ percents }) => percents)];
  const removeRange = (index) => edit(() => lists.forEach((list) => list.splice(index, 1)), `range ${index + 1}`);
  const rangeHead = (_, index) => ({
    title: h(
      "div",
      { class: "range" },
      h(
        "div",
        {},
        starts[index],
        rangeEnds.length > 1 &&
          button("×", () => removeRange(index), {
            class: "link",
            title: "Remove this range",
            "aria-label": `Remove range ${index + 1}`,
          }),
      ),
      cell(rangeEnds, index, `End of range ${index + 1}`),
    ),
  });
  const [heads, answer] = {
    intervals: [
      [...rangeEnds.map(rangeHead), { title: "Sum", numeric: true }],
      (
        expert,
        who,
        row,
      ) => [
        ...expert.percents.map((_, index) => cell(expert.percents, index, `${who}, percent in range ${index + 1}`)),
        sums[row],
      ],
    ],
    means: [[{ title: `Mean life (${unit})` }], (expert, who) => [cell(expert, "mean", `${who}, mean life`)]],
    startup: [
      [{ title: "Chance (%)" }],
      (expert, who) => [cell(expert, "startupPercent", `${who}, percent at a startup`)],
    ],
  }[kind];
  const rows = experts.map((expert, index) => [
    textField(expert, "name", { label: `Expert ${index + 1}, name`, hideLabel: true }),
    ...answer(expert, `Expert ${index + 1}`, index),
    cell(expert, "weight", `Expert ${index + 1}, weight`),
    button("Remove", () => edit(() => experts.splice(index, 1), nameOf(expert, index, "Expert")), {
      class: "link",
      "aria-label": `Remove expert ${index + 1}`,
    }),
  ]);

  function addExpert() {
    edit(() => experts.push(newExpert(`Expert ${experts.length + 1}`, rangeEnds.length)));
    focus("tbody tr:last-child input");
  }

  function addRange() {
    edit(() => lists.forEach((list) => list.push("")));
    focus("th:nth-last-child(4) input");
  }

  retell();
  return h(
    "div",
    { class: `sheet ${kind}`, oninput: retell },
    h("p", {}, QUESTIONS[kind](unit), h("span", { class: "hint" }, " An empty row is left out.")),
    table(
      "The experts' answers",
      [{ title: "Expert" }, ...heads, { title: "Weight" }, {
        title: h("span", { class: "unseen" }, "Remove"),
      }],
      rows,
      { grid: true },
    ),
    h(
      "p",
      { class: "actions" },
      button("Add an expert", addExpert),
      kind === "intervals" && button("Add a range", addRange),
    ),
  );
}
