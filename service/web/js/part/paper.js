// Weibull paper: the records' points and their classical fit, beside the experts and the plan's lifetime.

import { ask, unlessRefused } from "../core/api.js";
import { COLOURS, GREY, lineStyle, swatch } from "../core/chart.js";
import { fill, h } from "../core/dom.js";
import { format } from "../core/numbers.js";

const SHARES = [0.001, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.632, 0.75, 0.85, 0.92, 0.97, 0.99, 0.999];
const RULED = [0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 0.9, 0.99];
const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [480, 260, 62, 468, 8, 214];
const [INK, ORANGE] = [COLOURS.at(-1), COLOURS[1]];

/** The fit is missing where the records have none. */
export async function paperOf(plan, records, signal) {
  const agesOf = async (lifetime) =>
    (await ask("lifetime/evaluate", { lifetime, times: [], probabilities: SHARES }, signal)).quantiles;
  const [fit, belief, ...experts] = await Promise.all([
    records?.failed.some(Boolean) &&
    ask("lifetime/fit", { records, probabilities: SHARES }, signal).catch(unlessRefused),
    ...[plan, ...(plan.experts ?? [])].map(({ lifetime }) => agesOf(lifetime)),
  ]);
  return { fit, belief, experts };
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return fill(element, children);
}

/** Round ages between two, at most about six of them. */
function ruledAges(least, most) {
  const [first, last] = [Math.floor(Math.log10(least)), Math.ceil(Math.log10(most))];
  const within = (steps) =>
    Array.from({ length: last - first + 1 }, (_, power) => steps.map((step) => step * 10 ** (first + power))).flat()
      .filter((age) => age >= least && age <= most);
  const ages = [[1, 1.5, 2, 3, 4, 5, 7], [1, 2, 5], [1, 3], [1]].map(within).find((some) => some.length <= 7) ??
    within([1]);
  return ages.filter((_, place) => place % Math.ceil(ages.length / 7) === 0);
}

/** `experts` are `{label, place}`, where the place in the list of all gives the colour. */
export function paper({ fit, belief, experts: ages }, experts, unit) {
  const points = fit
    ? fit.plot.ages.map((age, row) => [age, fit.plot.probabilities[row]]).filter(([age]) => age > 0)
    : [];
  const lowest = Math.max(Math.min(0.02, ...points.map(([, share]) => 0.8 * share)), 0.001);
  const shown = [...points.map(([age]) => age), ...[belief, ...ages].flatMap((each) => [each[4], each[13]])].filter(
    Boolean,
  );
  if (!shown.length) return [];
  const [least, most] = [Math.min(...shown) / 1.5, Math.max(...shown) * 1.5];
  const height = (share) => Math.log(-Math.log1p(-share));
  const x = (age) => LEFT + ((RIGHT - LEFT) * Math.log(age / least)) / Math.log(most / least);
  const y = (share) => BOTTOM - ((BOTTOM - TOP) * (height(share) - height(lowest))) / (height(0.995) - height(lowest));
  const path = (each, absent) =>
    SHARES.flatMap((share, row) => (each[row] || absent ? [`${x(each[row] || absent)},${y(share)}`] : []));
  const best = fit && fit.fits[0];
  const lines = [
    ...experts.map(({ label, place }, index) => ({
      label,
      ages: ages[index],
      width: 1.2,
      colour: lineStyle(place).colour,
      dash: [2, 3],
    })),
    best &&
    { label: "Fit to the records alone", ages: best.quantiles.estimate, width: 1.6, colour: GREY, dash: [7, 4] },
    { label: "What the plan believes", ages: belief, width: 2.4, colour: INK, dash: [] },
  ].filter(Boolean);
  const rule = (x1, y1, x2, y2) => svg("line", { x1, y1, x2, y2, stroke: "#e8ecef" });
  const text = (words, attributes) =>
    svg("text", { "font-size": 13, fill: "#3d4852", "text-anchor": "middle", ...attributes }, words);
  const bounds = (each, digits) =>
    `${format(each.estimate, digits)} (${format(each.lower, digits)} to ${
      each.upper == null ? "no limit" : format(each.upper, digits)
    })`;
  const figures = best &&
    `The fit has a shape of ${bounds(best.parameters.shape, 2)} and a scale of ${
      bounds(best.parameters.scale, 3)
    } ${unit}.`;
  const drawing = svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": `The share failed against age, on Weibull paper. ${figures || ""}`,
    },
    RULED.filter((share) => share >= lowest).map((
      share,
    ) => [
      rule(LEFT, y(share), RIGHT, y(share)),
      text(`${format(100 * share)}%`, { x: LEFT - 6, y: y(share) + 4, "text-anchor": "end" }),
    ]),
    ruledAges(least, most).map((
      age,
    ) => [rule(x(age), TOP, x(age), BOTTOM), text(format(age), { x: x(age), y: BOTTOM + 18 })]),
    text(`Age (${unit})`, { x: (LEFT + RIGHT) / 2, y: HEIGHT - 6 }),
    text("Parts failed", { transform: `translate(12 ${(TOP + BOTTOM) / 2}) rotate(-90)` }),
    // An inner drawing cuts off what lies outside the axes.
    svg(
      "svg",
      {
        x: LEFT,
        y: TOP,
        width: RIGHT - LEFT,
        height: BOTTOM - TOP,
        viewBox: `${LEFT} ${TOP} ${RIGHT - LEFT} ${BOTTOM - TOP}`,
      },
      best &&
        svg("polygon", {
          points: [...path(best.quantiles.lower, least / 2), ...path(best.quantiles.upper, most * 2).reverse()].join(
            " ",
          ),
          fill: `${GREY}26`,
        }),
      lines.map(({ ages, colour, width, dash }) =>
        svg("polyline", {
          points: path(ages).join(" "),
          fill: "none",
          stroke: colour,
          "stroke-width": width,
          "stroke-dasharray": dash.join(" "),
        })
      ),
      points.map(([age, share]) =>
        svg("circle", { cx: x(age), cy: y(share), r: points.length > 60 ? 1.8 : 3.5, fill: ORANGE })
      ),
    ),
  );
  const key = (label, colour, kind) => h("li", {}, swatch(colour, kind), label);
  return [
    h("figcaption", {}, "Weibull paper"),
    drawing,
    h(
      "ul",
      { class: "legend" },
      points.length > 0 && key("Failures", ORANGE, "dot"),
      lines.map(({ label, colour, dash }) => key(label, colour, dash.length ? "line dashed" : "line")),
      best && key("The fit's 90% bounds", GREY, "area"),
    ),
    h(
      "p",
      { class: "hint" },
      figures
        ? `${figures} Above a shape of 1, parts wear out.`
        : "The records have too few failures for a fit of their own.",
    ),
  ];
}
