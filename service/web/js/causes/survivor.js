// A unit that has already run for a while.

import { ApiError, ask } from "../core/api.js";
import { chart, GREY, shareBars } from "../core/chart.js";
import { fill, h, section } from "../core/dom.js";
import { numberField, Reading } from "../core/form.js";
import { failureNote } from "../core/notes.js";
import { amount, format, percent } from "../core/numbers.js";
import { curvesOf, OVERALL } from "./charts.js";

export function survivorSection(study) {
  const typed = numberField(study, "currentAge", {
    label: "It has run without failing for",
    suffix: study.unit,
    wide: true,
  });
  const field = h("div", { class: "screen-only" }, typed);
  const words = h("div", { "aria-live": "polite" });
  const curve = chart("Reliability from now on");
  const say = (content, drawn = false) => {
    fill(words, content);
    curve.element.hidden = !drawn;
  };

  /** A fault in this age leaves the rest of the answer standing. */
  async function update(lifetime, causes, signal) {
    const { unit } = study;
    const reading = new Reading();
    const age = reading.number(study, "currentAge", "/lifetime", { optional: true, zero: true });
    if (age === undefined) return say(h("p", { class: "hint" }, "Give its age to see what life is left to it."));
    try {
      const left = await curvesOf({ kind: "remaining", lifetime, age }, signal);
      const fresh = await ask("lifetime/evaluate", { lifetime, times: left.times }, signal);
      const [tenth, half] = left.quantiles;
      say([
        h(
          "p",
          {},
          `After ${amount(age, unit, 6)} it has `,
          h("strong", {}, left.mean == null ? "no finite mean life" : `${amount(left.mean, unit)} left on average`),
          ".",
          half != null &&
            ` Of such units, 1 in 10 fails within ${amount(tenth, unit, 2)} more, and half within ${format(half, 2)}.`,
        ),
        causes.length > 1 && left.causes &&
        [
          h("h3", {}, "What will strike it first"),
          shareBars(
            causes.map(({ name, style }, index) => ({
              label: name,
              share: left.causes[index].probability,
              colour: style.colour,
            })),
          ),
        ],
      ], true);
      curve.show({
        x: left.times,
        xLabel: `Time from now (${unit})`,
        yLabel: "Chance of still working",
        yMax: 1,
        yFormat: percent,
        lines: [{ label: "A new unit", values: fresh.reliability, colour: GREY, dash: [6, 4] }, {
          label: "This unit",
          values: left.reliability,
          ...OVERALL,
        }],
        description: "The sentence beside it gives its figures.",
      });
    } catch (error) {
      if (!(error instanceof ApiError) || signal.aborted || error.status !== 422) throw error;
      const messages = reading.show(error);
      say(messages.length > 0 && failureNote(messages));
    }
  }

  return {
    element: section(
      { title: "A unit already in service" },
      h("div", { class: "beside" }, h("div", {}, field, words), curve.element),
    ),
    update,
  };
}
