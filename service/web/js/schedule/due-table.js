// Every asset's plan: to sort and search a page at a time, to print, and as a file.

import { csvFile } from "../core/csv.js";
import { daysAfter, spokenDay } from "../core/dates.js";
import { button, fill, h, table } from "../core/dom.js";
import { choiceField, textField } from "../core/form.js";
import { counted, figure, percent } from "../core/numbers.js";
import { pager } from "../core/pager.js";
import { IN_A_YEAR } from "../core/terms.js";
import { adviceOf } from "../part/sentences.js";
import { todayOf } from "../plant/study.js";
import { next, typeOf } from "./sentences.js";

const MOST_PRINTED = 2000;
const { compare } = new Intl.Collator(undefined, { numeric: true });
const NO_DATE = { run_to_failure: "Run to failure", error: "Not planned" };
const FILTERS = {
  all: "All parts",
  due: "Due within the time ahead",
  inspect: "Inspected or tested",
  run_to_failure: "Run to failure",
  error: "Not planned",
};

/** The calendar time until an asset is due. */
const timeOf = ({ due_in: dueIn, usage }) => (dueIn == null ? null : dueIn / usage);

function dueOf(asset, plant) {
  if (asset.decision === "inspect") return adviceOf(asset.entry);
  if (asset.due_in == null) return NO_DATE[asset.decision];
  if (asset.due_in > 0) return asset.due_date ? spokenDay(asset.due_date) : figure(asset.due_in);
  const late = ((asset.age - asset.interval) / asset.usage) * 365.25 / IN_A_YEAR[plant.unit];
  return [
    h("strong", { class: "now" }, "Now"),
    late >= 1 && late < 1e5 && `, since ${spokenDay(daysAfter(todayOf(plant), -late))}`,
  ];
}

function columnsFor(assets, plant, period) {
  const { unit } = plant;
  const column = (title, value, cell, first = 1) => ({
    title,
    label: title,
    value,
    cell: cell ?? ((asset) => String(value(asset) ?? "–")),
    first,
  });
  const numbers = (title, key, words, first) => ({
    ...column(title, (asset) => asset[key] ?? null, (asset) => words(asset[key]), first),
    numeric: true,
  });
  return [
    column("Asset", ({ id }) => String(id)),
    assets.some(({ key }) => key) && column("Part", typeOf),
    column(todayOf(plant) ? "Due" : `Due in (${unit})`, timeOf, (asset) => dueOf(asset, plant)),
    assets.some(({ stop }) => stop) && column("Do it in", ({ stop }) => stop ?? null),
    period && numbers(`Risk in ${next(period, unit)}`, "risk", percent, -1),
    {
      ...numbers("Risk before it is due", "failure_probability", percent, -1),
      cell: (asset) => (asset.due_in ? percent(asset.failure_probability) : "–"),
    },
    numbers(`Age (${unit})`, "age", figure, -1),
    numbers(`Interval (${unit})`, "interval", figure),
  ].filter(Boolean);
}

/** Gaps come last either way, and of equals the riskier comes first. */
function sorted(assets, value, sign = 1) {
  const differ = (a, b) => (typeof a === "string" ? compare(a, b) : a - b);
  const risk = (asset) => asset.risk ?? asset.failure_probability ?? 0;
  return assets.map((asset) => [value(asset), asset]).sort(([a, one], [b, other]) =>
    (a === null) - (b === null) || (a !== b && sign * differ(a, b)) || risk(other) - risk(one)
  ).map(([, asset]) => asset);
}

export function dueCsv(assets, plant) {
  const head = [
    "asset",
    "part",
    "decision",
    "due_date",
    "shutdown",
    "due_in",
    "age",
    "interval",
    "unit",
    "risk",
    "failure_probability",
    "cost_rate",
    "as_of",
  ];
  const cells = (asset) => {
    const looked = asset.decision === "inspect" && asset.entry.inspection;
    const own = { ...asset, ...(looked && { interval: looked.interval, cost_rate: looked.cost_rate }) };
    const all = {
      ...own,
      asset: asset.id,
      part: typeOf(asset),
      shutdown: asset.stop,
      unit: plant.unit,
      as_of: todayOf(plant)?.slice(0, 10),
    };
    return head.map((name) => all[name]);
  };
  return csvFile([head, ...sorted(assets, timeOf).map(cells)]);
}

export function dueTable(plant) {
  const [holder, printed] = [h("div", { class: "due screen-only" }), h("div", { class: "due print-only" })];
  const wanted = { text: "", filter: "all" };
  let [assets, horizon, columns, order, rows, sorting] = [[], Infinity, [], [], [], null];
  const isDue = (asset) => Boolean(asset.stop) || (asset.due_in != null && timeOf(asset) <= horizon);
  const cellsOf = (asset) => columns.map(({ cell }) => cell(asset));

  const pages = pager("parts", 20, (from, to) => {
    const titles = columns.map((column) => ({
      ...column,
      title: button(column.label, () => sortBy(column), { class: "link" }),
    }));
    const cells = rows.slice(from, to).map(cellsOf);
    fill(
      holder,
      table("The plan for each part", titles, cells),
      !cells.length && h("p", { class: "hint" }, "No part matches."),
    );
    sortedHeader().ariaSort = sorting.sign > 0 ? "ascending" : "descending";
  });
  pages.element.classList.add("screen-only");
  const sortedHeader = () => holder.querySelectorAll("th")[columns.findIndex(({ label }) => label === sorting.label)];

  function sort() {
    order = sorted(assets, columns.find(({ label }) => label === sorting.label).value, sorting.sign);
    select();
  }

  /** Paper has no pages to turn, so it gets all that is due or, if the list is narrowed, all of that. */
  function select() {
    const [text, { filter }] = [wanted.text.trim().toLowerCase(), wanted];
    const passes = (asset) => filter === "all" || (filter === "due" ? isDue(asset) : asset.decision === filter);
    rows = order.filter((asset) =>
      passes(asset) && (!text || `${asset.id} ${typeOf(asset) ?? ""}`.toLowerCase().includes(text))
    );
    pages.show(rows.length, 0);
    const narrowed = [filter !== "all" && FILTERS[filter], text && `“${wanted.text}”`].filter(Boolean).join(", ");
    const listed = narrowed ? rows : rows.filter((asset) => isDue(asset) || asset.decision === "inspect");
    fill(
      printed,
      h(
        "p",
        {},
        narrowed
          ? `Only: ${narrowed}.`
          : horizon < Infinity
          ? `All that is due in ${next(horizon, plant.unit)}, or has a stop.`
          : "All that is ever due.",
      ),
      listed.length
        ? table("The printed plan", columns, listed.slice(0, MOST_PRINTED).map(cellsOf))
        : h("p", {}, "Nothing."),
      listed.length > MOST_PRINTED && h("p", {}, `The CSV has ${counted(listed.length - MOST_PRINTED, "parts")} more.`),
    );
  }

  function sortBy({ label, first }) {
    sorting = { label, sign: label === sorting.label ? -sorting.sign : first };
    sort();
    sortedHeader().firstChild.focus();
  }

  function show(plans, ahead) {
    [assets, horizon, columns] = [plans, ahead.horizon ?? Infinity, columnsFor(plans, plant, ahead.period)];
    if (!columns.some(({ label }) => label === sorting?.label)) {
      sorting = { label: columns.find(({ value }) => value === timeOf).label, sign: 1 };
    }
    sort();
  }

  const controls = h(
    "div",
    { class: "fields screen-only", oninput: (event) => (event.stopPropagation(), select()) },
    textField(wanted, "text", { label: "Find an asset or part" }),
    choiceField(wanted, "filter", FILTERS, { label: "Show" }),
  );
  const key = h(
    "p",
    { class: "hint" },
    "A risk is the chance that the part now in place fails. ",
    h("span", { class: "screen-only" }, "Choose a heading to sort by it."),
  );
  return { element: h("div", {}, controls, holder, printed, pages.element, key), show };
}
