// The forecast by period, as charts and a table.

import { chart, COLOURS } from "../core/chart.js";
import { fill, h, table } from "../core/dom.js";
import { format } from "../core/numbers.js";
import { pager } from "./pager.js";
import { figure, next, total } from "./sentences.js";

const [BLUE, ORANGE, GREEN] = COLOURS;

export function forecastPart() {
  const [events, cost] = ["Work in each period", "Cost of each period"].map((title) => chart(title));
  const [heading, totals, holder] = [h("h3"), h("dl", { class: "rates" }), h("div")];
  let [titles, rowOf] = [[], null];
  const pages = pager(
    "periods",
    12,
    (from, to) =>
      fill(
        holder,
        table("The forecast by period", titles, Array.from({ length: to - from }, (_, place) => rowOf(from + place))),
      ),
  );
  const note = h(
    "p",
    { class: "hint" },
    "These are averages if the plan is followed, so they need not be whole. Parts that are due now " +
      "count in the first period. Costs are not discounted.",
  );
  const element = h(
    "div",
    {},
    heading,
    totals,
    h("div", { class: "figures" }, events.element, cost.element),
    holder,
    pages.element,
    note,
  );

  function show({ forecast, assets }, { horizon }, { unit, currency }) {
    element.hidden = !forecast;
    if (!forecast) return;
    const ends = forecast.period_end;
    const money = currency.trim() ? `Cost (${currency})` : "Cost";
    const series = [["Planned replacements", forecast.replacements], ["Failures", forecast.failures], [
      money,
      forecast.cost,
    ]];
    fill(
      heading,
      `Expected in ${next(horizon, unit)}`,
      assets.decision.includes("error") && ", without the parts that are not planned",
    );
    fill(
      totals,
      series.map(([label, values]) => h("div", {}, h("dt", {}, label), h("dd", {}, h("b", {}, figure(total(values)))))),
    );
    const axes = {
      x: ends.map((end, row) => (end + (ends[row - 1] ?? 0)) / 2),
      xLabel: `Time from today (${unit})`,
      description: "The table below gives the figures.",
    };
    const bars = (index, colour) => ({
      label: series[index][0],
      values: series[index][1],
      colour,
      bars: ends.length <= 60,
    });
    events.show({ ...axes, yLabel: "Expected number", lines: [bars(0, BLUE), bars(1, ORANGE)] });
    cost.show({ ...axes, yLabel: money, lines: [bars(2, GREEN)] });
    titles = [{ title: `Period (${unit})` }, ...series.map(([title]) => ({ title, numeric: true }))];
    rowOf = (
      row,
    ) => [
      `${format(ends[row - 1] ?? 0, 6)} to ${format(ends[row], 6)}`,
      ...series.map(([, values]) => figure(values[row])),
    ];
    pages.show(ends.length, 0);
  }
  return { element, show };
}
