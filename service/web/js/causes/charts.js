// Each cause's curves beside the whole unit's, and the experts' weights.

import { ask } from "../core/api.js";
import { chart, shareBars } from "../core/chart.js";
import { fill, h, section } from "../core/dom.js";
import { agesUpTo, amount, percent, percents, singular } from "../core/numbers.js";

export const OVERALL = { colour: "#1d2730", width: 3 };

/** A lifetime's curves, up to an age by which most units have failed. */
export async function curvesOf(lifetime, signal) {
  const { quantiles } = await ask(
    "lifetime/evaluate",
    { lifetime, times: [], probabilities: [0.02, 0.5, 0.98] },
    signal,
  );
  const [early, median, most] = quantiles;
  const times = agesUpTo(Math.min(most ?? Infinity, 6 * (median || most || early || 0)) || 100);
  return ask("lifetime/evaluate", { lifetime, times, probabilities: [0.1, 0.5] }, signal);
}

export function curvesSection() {
  const [reliability, density, hazard, left] = [
    "Reliability",
    "When failures come (density)",
    "Failure rate (hazard)",
    "Mean residual life",
  ].map((title) => chart(title));
  const steps = h(
    "p",
    { class: "hint" },
    "Failures at startup come all at once. They show as steps in the reliability, and not in the " +
      "density or the failure rate.",
  );

  function show(unit, overall, causes) {
    const per = `per ${singular(unit)}`;
    const figure = (curve, yLabel, description) => {
      const lines = [...causes.map(({ name, style, curves }) => ({ label: name, values: curves[curve], ...style })), {
        label: "All causes",
        values: overall[curve],
        ...OVERALL,
      }];
      return { x: overall.times, xLabel: `Age (${unit})`, yLabel, description, lines };
    };
    // Early failures can make a rate boundless at age 0.
    const capped = (drawn) => ({
      ...drawn,
      yMax: 1.1 * Math.max(...drawn.lines.flatMap(({ values }) => values.slice(3))) || 1,
    });
    reliability.show({
      ...figure("reliability", "Units still working", `Half have failed by ${amount(overall.quantiles[1], unit)}.`),
      yMax: 1,
      yFormat: percent,
    });
    density.show(capped(figure("density", `Share failing ${per}`, "The ages at which new units fail.")));
    hazard.show(capped(figure("hazard", `Failures ${per}`, "How often units that have reached each age fail.")));
    left.show(
      figure("mean_residual_life", `Life left (${unit})`, "The mean life left to a unit that has reached each age."),
    );
    steps.hidden = !causes.some(({ asked }) => asked.kind === "startup");
  }
  const lead = "Each cause's line shows a unit that could fail in that way only.";
  return {
    element: section(
      { title: "Life by cause", lead },
      h(
        "div",
        { class: "figures" },
        [reliability, density, hazard, left].map(({ element }) => element),
      ),
      steps,
    ),
    show,
  };
}

export function weightsSection() {
  const figures = h("div", { class: "weights" });

  function show(causes, recorded) {
    fill(
      figures,
      causes.map(({ name, style, asked, experts }) => {
        const total = asked.experts.reduce((sum, { weight }) => sum + weight, 0);
        const [moved, was] = [recorded && asked.update, percents(asked.experts.map(({ weight }) => weight / total))];
        const bars = experts.map((expert, index) => ({
          label: expert.name,
          share: expert.weight,
          colour: style.colour,
          note: moved && `was ${was[index]}`,
        }));
        return h(
          "figure",
          {},
          h("figcaption", {}, name),
          shareBars(bars),
          !moved && h("p", { class: "hint" }, "As given: no records update this cause."),
        );
      }),
    );
  }
  return {
    element: section({
      title: "Weight of each expert",
      lead: "The records move weight to those who foresaw them, cause by cause.",
    }, figures),
    show,
  };
}
