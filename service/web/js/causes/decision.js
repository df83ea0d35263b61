// What to do about it: the interval at which to renew the whole unit.

import { ApiError, ask } from "../core/api.js";
import { fill, h, section } from "../core/dom.js";
import { numberField, Reading, textField } from "../core/form.js";
import { failureNote } from "../core/notes.js";
import { verdict } from "../part/verdict.js";

export function decisionSection(study) {
  const words = h("div", { class: "decision", "aria-live": "polite" });
  const fields = h(
    "div",
    { class: "fields screen-only" },
    numberField(study, "preventive", { label: "A planned renewal of the unit costs" }),
    numberField(study, "failure", {
      label: "A failure of it costs",
      hint: "By any cause, with the renewal that follows.",
    }),
    textField(study, "currency", { label: "Currency" }),
  );
  const element = section({ title: "What to do about it" }, fields, words);

  /** A fault in the costs leaves the rest of the answer standing. */
  async function update(lifetime, signal) {
    const [reading, optional] = [new Reading(), !(study.preventive + study.failure).trim()];
    const [preventive, failure] = ["preventive", "failure"].map((key) =>
      reading.number(study, key, `/costs/${key}`, { optional })
    );
    element.classList.toggle("screen-only", optional || !reading.ok);
    if (optional || !reading.ok) {
      return fill(words, h("p", { class: "hint" }, "Give both costs to see when to renew the unit."));
    }
    const age = reading.number(study, "currentAge", "/current_age", { optional: true, zero: true });
    try {
      const costs = { preventive, failure };
      const recommendation = await ask("cost/optimize", { lifetime, costs, current_age: age, uncertainty: {} }, signal);
      const given = h(
        "p",
        { class: "print-only" },
        `A planned renewal costs ${study.preventive}, and a failure ${study.failure} ${study.currency}.`,
      );
      fill(words, verdict({ recommendation, warnings: recommendation.warnings }, study, costs), given);
    } catch (error) {
      if (!(error instanceof ApiError) || signal.aborted || error.status !== 422) throw error;
      const messages = reading.show(error);
      fill(words, messages.length > 0 && failureNote(messages));
    }
  }
  return { element, update };
}
