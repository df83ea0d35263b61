// The four pictures of a plan.

import { ask } from "../core/api.js";
import { chart, COLOURS, GREY, lineStyle, shareBars } from "../core/chart.js";
import { fill, h } from "../core/dom.js";
import { agesUpTo, amount, format, percent, singular } from "../core/numbers.js";
import { isSilent } from "./request.js";

const [BLUE, ORANGE, GREEN] = COLOURS;

/** The curves before and after the records, at ages that show both the decision and most failures. */
export async function curvesOf(plan, signal) {
  const { quantiles: [median, most] } = await ask("lifetime/evaluate", {
    lifetime: plan.lifetime,
    times: [],
    probabilities: [0.5, 0.95],
  }, signal);
  const times = agesUpTo(
    Math.max(Math.min(most ?? Infinity, 5 * (median ?? 1)), 1.2 * plan.recommendation.interval) || 1,
  );
  const [before, after] = await Promise.all([
    ask("lifetime/evaluate", { lifetime: plan.prior, times }, signal),
    ask("lifetime/evaluate", { lifetime: plan.lifetime, times, uncertainty: { draws: 1000 } }, signal),
  ]);
  return { times, before, after };
}

export function planCharts() {
  const [cost, reliability, hazard] = ["Cost of each interval", "Reliability", "Failure rate"].map((title) =>
    chart(title)
  );
  const weights = h("figure");
  const steps = h(
    "p",
    { class: "hint" },
    "This leaves out the recorded failures, which are the steps in the reliability.",
  );
  hazard.element.append(steps);

  function show(part, request, plan, { times, before, after }) {
    const { records } = request;
    const per = `per ${singular(part.unit)}`;
    const ages = { x: times, xLabel: `Age (${part.unit})` };
    const both = (curve) =>
      [
        records && { label: "Experts alone", values: before[curve], colour: GREY, dash: [6, 4] },
        { label: records ? "With the records" : "Experts together", values: after[curve], colour: BLUE, width: 2.5 },
      ].filter(Boolean);
    const marked = (failed) => records.age.filter((_, row) => records.failed[row] === failed);
    cost.show(costFigure(plan.recommendation, part.unit, `${part.currency} ${per}`.trim()));
    reliability.show({
      ...ages,
      yLabel: "Parts still working",
      yMax: 1,
      yFormat: percent,
      lines: both("reliability"),
      band: { label: "90% band", colour: BLUE, ...after.reliability_band },
      ticks: records &&
        [{ label: "Not failed", at: marked(false), colour: GREY, height: 8 }, {
          label: "Failed",
          at: marked(true),
          colour: ORANGE,
          height: 18,
        }].filter((tick) => tick.at.length),
      description: `The mean life is ${amount(after.mean, part.unit)}.`,
    });
    // Early failures can make the rate boundless at age 0.
    const highest = Math.max(...[before, after].flatMap((curves) => curves.hazard.slice(3)));
    hazard.show({
      ...ages,
      yLabel: `Failures ${per}`,
      yMax: 1.1 * highest || 1,
      lines: both("hazard"),
      description: "How often parts that have reached each age fail. Where it rises, the part is wearing out.",
    });
    steps.hidden = !(plan.method === "dirichlet_process" && records?.failed.includes(true));
    const total = request.experts.reduce((sum, expert) => sum + expert.weight, 0);
    const places = part.experts.flatMap((expert, index) => (isSilent(expert) ? [] : [index]));
    const moved = records && plan.method !== "dirichlet_process";
    fill(
      weights,
      h("figcaption", {}, "Weight of each expert"),
      shareBars(plan.experts.map(({ name, weight }, index) => ({
        label: name,
        share: weight,
        colour: lineStyle(places[index]).colour,
        note: moved && `was ${percent(request.experts[index].weight / total)}`,
      }))),
      h("p", { class: "hint" }, moved ? "The records move weight to those who foresaw them." : "As given in step 1."),
    );
  }
  return { element: h("div", { class: "figures" }, cost.element, reliability.element, hazard.element, weights), show };
}

function costFigure(advice, unit, rateUnit) {
  const { curve, interval, near_optimal: near, cost_rate: best, run_to_failure_cost_rate: unplanned } = advice;
  const level = best ?? curve.cost_rate.at(-1);
  return {
    x: curve.times,
    xLabel: `Interval (${unit})`,
    yLabel: `Cost (${rateUnit})`,
    yMax: Math.max(2.2 * level, Math.min(1.25 * unplanned, 6 * level)) || undefined,
    lines: [
      { label: "Replacing", values: curve.cost_rate, colour: BLUE, width: 2.5 },
      unplanned != null && unplanned < 6 * level &&
      { label: "Running to failure", values: curve.times.map(() => unplanned), colour: GREY, dash: [6, 4] },
    ].filter(Boolean),
    range: near && { label: "Within 5% of the best", from: near[0], to: near[1], colour: GREEN },
    dot: interval != null && { label: "Best", x: interval, y: best, colour: ORANGE },
    description: interval == null
      ? "No interval costs less than running to failure."
      : `The cost is least, ${format(best)}, at ${amount(interval, unit)}.`,
  };
}
