// The pictures of a plan.

import { ask } from "../core/api.js";
import { chart, COLOURS, GREY, lineStyle, shareBars } from "../core/chart.js";
import { fill, h } from "../core/dom.js";
import { agesUpTo, amount, format, percent, percents, singular } from "../core/numbers.js";
import { paper, paperOf } from "./paper.js";
import { answering, nameOf } from "./request.js";

const [BLUE, ORANGE, GREEN] = COLOURS;

/** The curves before and after the records, at ages that show both the decision and most failures. */
export async function curvesOf(plan, { records }, signal) {
  const { quantiles: [median, most] } = await ask("lifetime/evaluate", {
    lifetime: plan.lifetime,
    times: [],
    probabilities: [0.5, 0.95],
  }, signal);
  const times = agesUpTo(
    Math.max(Math.min(most ?? Infinity, 5 * (median ?? 1)), 1.2 * plan.recommendation.interval) || 1,
  );
  const [drawn, before, after] = await Promise.all([
    paperOf(plan, records, signal),
    plan.experts?.length > 0 && ask("lifetime/evaluate", { lifetime: plan.prior, times }, signal),
    ask("lifetime/evaluate", { lifetime: plan.lifetime, times, uncertainty: { draws: 1000 } }, signal),
  ]);
  return { times, before, after, drawn };
}

export function planCharts() {
  const [cost, reliability, hazard] = ["Cost of each interval", "Reliability", "Failure rate"].map((title) =>
    chart(title)
  );
  const [weights, weibull] = [h("figure"), h("figure", { class: "paper" })];
  const steps = h(
    "p",
    { class: "hint" },
    "This leaves out the recorded failures, which are the steps in the reliability.",
  );
  hazard.element.append(steps);

  function show(part, request, plan, { times, before, after, drawn }, inspection) {
    const { records } = request;
    const per = `per ${singular(part.unit)}`;
    const ages = { x: times, xLabel: `Age (${part.unit})` };
    const both = (curve) =>
      [
        records && before && { label: "Experts alone", values: before[curve], colour: GREY, dash: [6, 4] },
        {
          label: !before ? "The lifetime" : records ? "With the records" : "Experts together",
          values: after[curve],
          colour: BLUE,
          width: 2.5,
        },
      ].filter(Boolean);
    const marked = (failed) => records.age.filter((_, row) => Boolean(records.failed[row]) === failed);
    const looked = inspection?.chosen &&
      {
        ...inspection,
        run_to_failure_cost_rate: inspection.hidden ? null : plan.recommendation.run_to_failure_cost_rate,
      };
    const doing = !looked ? "Replacing" : inspection.hidden ? "Testing" : "Inspecting";
    cost.show(costFigure(looked || plan.recommendation, doing, part.unit, `${part.currency} ${per}`.trim()));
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
    const highest = Math.max(...[before, after].filter(Boolean).flatMap((curves) => curves.hazard.slice(3)));
    hazard.show({
      ...ages,
      yLabel: `Failures ${per}`,
      yMax: 1.1 * highest || 1,
      lines: both("hazard"),
      description: "How often parts that have reached each age fail. Where it rises, the part is wearing out.",
    });
    steps.hidden = !(plan.method === "dirichlet_process" && records?.failed.includes(true));
    // Experts who came with a loaded request are not among those typed.
    const typed = part.method === "given" ? [] : answering(part);
    const experts = (plan.experts ?? []).map(({ name, weight }, index) => {
      const place = typed[index] ? part.experts.indexOf(typed[index]) : index;
      return {
        label: typed[index] ? nameOf(typed[index], place) : name,
        place,
        share: weight,
        given: request.experts[index].weight ?? 1,
      };
    });
    const total = experts.reduce((sum, { given }) => sum + given, 0);
    const [moved, was] = [
      records && plan.method !== "dirichlet_process",
      percents(experts.map(({ given }) => given / total)),
    ];
    weights.hidden = experts.length < 2;
    fill(
      weights,
      h("figcaption", {}, "Weight of each expert"),
      shareBars(
        experts.map((each, index) => ({
          ...each,
          colour: lineStyle(each.place).colour,
          note: moved && `was ${was[index]}`,
        })),
      ),
      h("p", { class: "hint" }, moved ? "The records move weight to those who foresaw them." : "As given in step 1."),
    );
    // The report has room for four pictures, and the paper's records matter more than the weights.
    fill(weibull, paper(drawn, experts, part.unit)).classList.toggle("screen-only", !weights.hidden && !drawn.fit);
    weights.classList.toggle("screen-only", Boolean(drawn.fit));
  }
  return {
    element: h("div", { class: "figures" }, cost.element, weibull, reliability.element, hazard.element, weights),
    show,
  };
}

function costFigure(advice, doing, unit, rateUnit) {
  const { curve, interval, near_optimal: near, cost_rate: best, run_to_failure_cost_rate: unplanned } = advice;
  const level = best ?? curve.cost_rate.at(-1);
  return {
    x: curve.times,
    xLabel: `Interval (${unit})`,
    yLabel: `Cost (${rateUnit})`,
    yMax: Math.max(2.2 * level, Math.min(1.25 * unplanned, 6 * level)) || undefined,
    lines: [
      { label: doing, values: curve.cost_rate, colour: BLUE, width: 2.5 },
      unplanned != null && unplanned < 6 * level &&
      { label: "Running to failure", values: curve.times.map(() => unplanned), colour: GREY, dash: [6, 4] },
    ].filter(Boolean),
    range: near && { label: "Nearly as good", from: near[0], to: near[1], colour: GREEN },
    dot: interval != null && { label: "Advised", x: interval, y: best, colour: ORANGE },
    description: interval == null
      ? "No interval costs less than running to failure."
      : `The cost is ${format(best)} at ${amount(interval, unit)}.`,
  };
}
