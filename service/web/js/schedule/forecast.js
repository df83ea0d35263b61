// The forecast by period, as charts and a table.

import { chart, COLOURS } from "../core/chart.js";
import { spokenDay } from "../core/dates.js";
import { columnsOf, fill, h, table } from "../core/dom.js";
import { figure, format } from "../core/numbers.js";
import { pager } from "../core/pager.js";

const [BLUE, ORANGE, GREEN] = COLOURS;
const MOST_PERIODS = 24;

const total = (values) => (values.includes(null) ? null : values.reduce((sum, value) => sum + value, 0));

export function forecastPart() {
  const [events, cost] = ["Work in each period", "Cost of each period"].map((title) => chart(title, 200));
  const [totals, holder, figures] = [
    h("dl", { class: "rates" }),
    h("div"),
    h("div", { class: "figures" }, events.element, cost.element),
  ];
  let [titles, rows] = [[], []];
  const pages = pager(
    "periods",
    MOST_PERIODS,
    (from, to) => fill(holder, table("The forecast by period", titles, rows.slice(from, to))),
  );
  const note = h(
    "p",
    { class: "hint" },
    "These are averages if each part is replaced on its own day, so they need not be whole. Parts that are due now count in the first period. What happens should fall within a range 9 times in 10. Costs are not discounted.",
  );

  function show(forecast, { unit, currency }) {
    const ends = forecast.period_end;
    const money = currency.trim() ? `Cost (${currency})` : "Cost";
    const series = [["Planned replacements", forecast.replacements], ["Failures", forecast.failures], [
      money,
      forecast.cost,
    ]];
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
    figures.hidden = ends.length < 2;
    events.show({ ...axes, yLabel: "Expected number", lines: [bars(0, BLUE), bars(1, ORANGE)] });
    cost.show({ ...axes, yLabel: money, lines: [bars(2, GREEN)] });
    const dates = forecast.period_end_date;
    const range = (name, row) =>
      [...new Set(["lower", "upper"].map((end) => figure(forecast[`${name}_${end}`][row])))].join(" to ");
    titles = columnsOf([
      dates ? "Until" : `Period (${unit})`,
      series[0][0],
      "Failures",
      "Range of failures",
      money,
      "Range of cost",
    ]);
    rows = ends.map((end, row) => [
      dates ? spokenDay(dates[row]) : `${format(ends[row - 1] ?? 0, 6)} to ${format(end, 6)}`,
      figure(forecast.replacements[row]),
      ...["failures", "cost"].flatMap((name) => [figure(forecast[name][row]), range(name, row)]),
    ]);
    pages.show(rows.length, 0);
  }
  return { element: h("div", {}, totals, figures, holder, pages.element, note), show };
}
