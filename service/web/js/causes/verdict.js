// What matters, in words, and what it rests on.

import { shareBars } from "../core/chart.js";
import { h, table } from "../core/dom.js";
import { warningList } from "../core/notes.js";
import { amount, counted, format, percent, percents } from "../core/numbers.js";

/** Warnings that tell how the model was set up. They are folded away, so that those about the evidence stand out. */
const ASSUMPTIONS = new Set(["single_interval", "location_assumed", "cause_not_updated", "probabilities_normalised"]);

export function headline(overall, causes, unit) {
  const most = Math.max(...causes.map(({ share }) => share));
  const leaders = causes.filter(({ share }) => percent(share) === percent(most)).map(({ name }) => `“${name}”`);
  const spoken = percents(causes.map(({ share }) => share))[causes.findIndex(({ share }) => share === most)];
  const first = !most
    ? "None of these causes ever strikes."
    : causes.length === 1
    ? `${leaders[0]} is the only cause so far.`
    : leaders.length > 1
    ? `${new Intl.ListFormat("en-GB").format(leaders)} strike first about equally often.`
    : `${leaders[0]} strikes first most often, in ${spoken} of units.`;
  return [
    first,
    overall.mean == null
      ? "Some units never fail in these ways, so there is no mean life."
      : `A new unit lasts ${amount(overall.mean, unit)} on average.`,
  ];
}

export function verdict(overall, causes, { unit }, warnings, leftOut) {
  const [first, life] = headline(overall, causes, unit);
  const [tenth, half] = overall.quantiles;
  const retold = warnings.map(({ code, detail }) => ({
    code,
    detail: detail.replace("Set `location`", "Under More options, set “It cannot strike before”").replace(
      /\binterval(s?)\b/g,
      "range$1",
    ),
  }));
  const hopeful = causes.filter(({ asked }) => asked.interval_point === 1).map(({ name }) => name);
  const assumed = retold.filter(({ code }) => ASSUMPTIONS.has(code));
  if (hopeful.length) {
    assumed.push({
      detail: `${
        hopeful.join(", ")
      }: each range stands for its upper end, the most hopeful reading. More options can change that.`,
    });
  }
  return [
    h(
      "p",
      { class: "verdict" },
      h("strong", {}, first),
      ` ${life}`,
      half != null && ` 1 in 10 fails by ${amount(tenth, unit, 2)}, and half by ${format(half, 2)}.`,
    ),
    shareBars(
      causes.map(({ name, share, style, curves }) => ({
        label: name,
        share,
        colour: style.colour,
        note: curves.mean != null && `by itself, a mean life of ${amount(curves.mean, unit)}`,
      })),
    ),
    warningList([
      ...leftOut.map((name) => ({ detail: `${name} has no answers yet, so it is left out.` })),
      ...retold.filter(({ code }) => !ASSUMPTIONS.has(code)),
    ]),
    assumed.length > 0 && [
      h(
        "details",
        { class: "screen-only" },
        h("summary", {}, `${counted(assumed.length, "notes")} on what was assumed`),
        warningList(assumed),
      ),
      h("div", { class: "print-only" }, warningList(assumed)),
    ],
  ];
}

/** The inputs, for the printed report. */
export function basis({ causes, records }, unit) {
  const units = (wanted) =>
    records.cause.reduce((sum, cause, row) => sum + (cause === wanted ? records.count[row] : 0), 0);
  const exact = (value) => format(value, 6);
  return [
    h("h2", {}, "What this rests on"),
    h(
      "p",
      {},
      records
        ? `Records: ${causes.map(({ name }) => `${counted(units(name), "failures")} by ${name}`).join(", ")}, and ${
          counted(units(null), "units")
        } not failed.`
        : "No records.",
    ),
    causes.map(({ name, kind, edges, every, at, shape, interval_point: point, experts }) => {
      const [about, titles, cells] = {
        intervals: () => [
          `chance (%) of each range of mean life in ${unit}, taken at its ${point === 1 ? "upper end" : "middle"}`,
          edges.slice(1).map((end, index) => `${exact(edges[index])} to ${exact(end)}`),
          (expert) => expert.probabilities.map((each) => 100 * each),
        ],
        means: () => ["estimates", [`Mean life (${unit})`], (expert) => [expert.mean]],
        startup: () => [`startups ${every ? `every ${exact(every)}` : `at ${at.map(exact).join("; ")}`} ${unit}`, [
          "Chance (%)",
        ], (expert) => [100 * expert.probability]],
      }[kind]();
      const columns = [{ title: "Expert" }, ...[...titles, "Weight"].map((title) => ({ title, numeric: true }))];
      return [
        h("h3", {}, `${name}: ${about}`, shape && `; shape ${exact(shape)}`),
        table(
          `Answers for ${name}`,
          columns,
          experts.map((expert) => [expert.name, ...[...cells(expert), expert.weight].map(exact)]),
        ),
      ];
    }),
  ];
}
