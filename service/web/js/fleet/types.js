// Step 2: each type's costs and life, and what the plan made of them.

import { button, fill, h, section } from "../core/dom.js";
import { choiceField, numberField, Reading } from "../core/form.js";
import { failureNote, warningList } from "../core/notes.js";
import { counted } from "../core/numbers.js";
import { unitFactor } from "../core/terms.js";
import { readPlan } from "../part/request.js";
import { shortAdvice } from "../part/sentences.js";
import { pager } from "./pager.js";
import { readType, usesRecords } from "./request.js";
import { assetCounts, LIVES, typesInUse } from "./study.js";

const THREE_AGES = {
  low: "1 in 5 will have failed by",
  mode: "The most likely age at failure is",
  high: "4 in 5 will have failed by",
};

export function recordsTally({ columns: { failed, count } }) {
  const units = (wanted) =>
    failed.reduce((sum, flag, row) => sum + (Boolean(flag) === wanted ? (count?.[row] ?? 1) : 0), 0);
  return `${counted(units(true), "failures")} and ${counted(units(false), "parts")} not failed`;
}

export function givenLife({ source, fields: { experts, lifetime, policy } }) {
  const what = Array.isArray(experts) && !lifetime
    ? `The answers of ${counted(experts.length, "experts")}`
    : "The lifetime";
  return `${what} from ${source}${policy ? ", with a policy of its own" : ""}`;
}

export function typesSection({ fleet, part }, changed) {
  const cards = h("div", { class: "fleet-types" });
  const others = h("p", { class: "hint" });
  let [types, shown, outcome] = [[], new Map(), null];
  const pages = pager("types", 6, (from, to) => {
    shown = new Map(types.slice(from, to).map((type, place) => [from + place, card(type)]));
    fill(cards, [...shown.values()].map(({ element }) => element));
    report(outcome);
  });

  function card(type) {
    const [element, feedback] = [
      h("div", { class: "card", role: "group", "aria-label": type.name, tabindex: "-1" }),
      h("div", { class: "feedback" }),
    ];
    const field = (key, label, suffix) => numberField(type, key, { label, suffix, wide: true });
    const note = h("span", { class: "hint", role: "status" });

    function edit(changes, message) {
      const before = { ...type };
      Object.assign(type, changes);
      draw();
      fill(note, message, message && button("Undo", () => edit(before), { class: "link" }));
      (note.querySelector("button") ?? element).focus();
      changed();
    }

    function take() {
      const reading = new Reading();
      const { experts, method } = readPlan(reading, { ...part, currentInterval: "", currentAge: "", discount: "" });
      const fault = !reading.ok || !experts.length
        ? "Complete the experts and costs in “One part” first."
        : Number.isNaN(unitFactor(part.unit, fleet.unit))
        ? `“One part” is in ${part.unit}, and this view is in ${fleet.unit}.`
        : part.currency.trim() !== fleet.currency.trim() &&
          `“One part” is in ${part.currency}, and this view is in ${fleet.currency}. Make them agree first.`;
      if (fault) return fill(note, h("span", { class: "error" }, fault));
      const given = { source: `“${part.name.trim() || "One part"}”`, unit: part.unit, fields: { experts, method } };
      return edit(
        { kind: "given", given, preventive: part.preventive, failure: part.failure },
        "Copied, without that view's records. ",
      );
    }

    function draw() {
      const life = h("div");
      const putLife = () =>
        fill(
          life,
          type.kind === "three_point" &&
            Object.entries(THREE_AGES).map(([key, label]) => field(key, label, fleet.unit)),
          type.kind === "weibull" && [field("shape", "Shape", " "), field("scale", "Scale", fleet.unit)],
          type.kind === "given" && h("p", {}, `${givenLife(type.given)}.`),
          type.records &&
            h(
              "p",
              { class: "hint" },
              `On record: ${recordsTally(type.records)}, from ${type.records.source}. `,
              usesRecords(type) ? "They adjust the estimate. " : "They are not used with a known lifetime. ",
              button("Remove the records", () => edit({ records: null }, "Removed the records. "), { class: "link" }),
            ),
        );
      const kind = choiceField(type, "kind", { ...LIVES, ...(type.given && { given: "As copied in" }) }, {
        label: "Its life is given by",
        wide: true,
      });
      kind.addEventListener("input", putLife);
      putLife();
      fill(
        element,
        h(
          "div",
          { class: "spread" },
          h("h3", {}, type.name),
          h("span", { class: "hint" }, `${counted(assetCounts(fleet).get(type.name), "parts")} in service`),
        ),
        field("preventive", "A planned replacement costs", fleet.currency || " "),
        field("failure", "A failure costs", fleet.currency || " "),
        kind,
        life,
        h("p", {}, button("Take the experts and costs from “One part”", take, { class: "link" }), " ", note),
        feedback,
      );
    }
    draw();
    return { element, feedback };
  }

  /** Mark the types on show. `plan` is the answer to what is typed now, or null. */
  function report(plan) {
    outcome = plan;
    for (const [index, { feedback }] of shown) {
      const { reading, fault } = readType(types[index], fleet.unit, index);
      const errors = (!fault && plan?.errors.filter(({ pointer }) => `${pointer}/`.startsWith(`/types/${index}/`))) ||
        [];
      const messages = errors.length ? reading.show({ errors }) : [];
      const { recommendation, warnings = [] } = plan?.types[index] ?? {};
      fill(
        feedback,
        (fault || errors.length > 0) &&
          h("p", { class: "error" }, `Not planned. ${fault ?? (messages.length ? "" : "Correct the marked fields.")}`),
        messages.length > 0 && failureNote(messages),
        recommendation && h("p", {}, "At these costs: ", h("strong", {}, shortAdvice(recommendation, fleet.unit)), "."),
        warningList(warnings),
      );
    }
  }

  function render() {
    [types, outcome] = [typesInUse(fleet), null];
    const own = assetCounts(fleet).get(null);
    const overriding = ["preventive_cost", "failure_cost"].some((name) => fleet.assets?.columns[name]);
    fill(
      others,
      own
        ? `Parts with a Weibull and costs of their own need no type: ${counted(own, "parts")} here. `
        : !types.length && "The types appear once there are assets.",
      types.length > 0 && overriding && "A cost in the list overrides that of the part's type.",
    );
    pages.show(types.length);
  }

  function reveal(index) {
    pages.show(types.length, index);
    shown.get(index).element.focus();
  }

  render();
  const lead = "What each type of part costs, and how long it would last if it were never replaced. A failure's " +
    "cost is all of it: the new part, damage and lost output.";
  return {
    element: section({ title: "Types", step: 2, class: "screen-only", lead }, cards, pages.element, others),
    render,
    report,
    reveal,
  };
}
