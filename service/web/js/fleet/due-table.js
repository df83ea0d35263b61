// Every asset's plan, to sort and search. Only a page of rows is ever in the document.

import { button, fill, h, table } from "../core/dom.js";
import { choiceField, textField } from "../core/form.js";
import { percent, singular } from "../core/numbers.js";
import { pager } from "./pager.js";
import { figure, next } from "./sentences.js";

const { compare } = new Intl.Collator(undefined, { numeric: true });
const NO_DATE = { run_to_failure: "Run to failure", error: "Not planned" };
const FILTERS = {
  all: "All parts",
  due: "Due now or within a period",
  run_to_failure: "Run to failure",
  error: "Not planned",
};

function columnsOf(assets, request, { unit, currency }) {
  const dueIn = (time, row) =>
    NO_DATE[assets.decision[row]] ?? (time === 0 ? h("strong", { class: "fleet-now" }, "Now") : figure(time));
  const words = (value) => String(value ?? "–");
  return [
    { key: "id", title: "Asset", values: assets.id, cell: words },
    { key: "type", title: "Type", values: assets.type, cell: words },
    { key: "due", title: `Due in (${unit})`, values: assets.due_in, cell: dueIn, numeric: true },
    {
      key: "risk",
      title: assets.risk && `Risk in ${next(request.period, unit)}`,
      values: assets.risk,
      cell: percent,
      numeric: true,
      first: -1,
    },
    {
      key: "before",
      title: "Risk before it is due",
      values: assets.failure_probability,
      cell: (share, row) => (assets.due_in[row] === 0 ? "–" : percent(share)),
      numeric: true,
      first: -1,
    },
    { key: "age", title: `Age (${unit})`, values: request.assets.age, cell: figure, numeric: true, first: -1 },
    { key: "interval", title: `Interval (${unit})`, values: assets.interval, cell: figure, numeric: true },
    {
      key: "cost",
      title: `Cost (${`${currency} per ${singular(unit)}`.trim()})`,
      values: assets.cost_rate,
      cell: figure,
      numeric: true,
      first: -1,
    },
  ].filter(({ values }) => values);
}

export function dueTable() {
  const holder = h("div", { class: "fleet-due" });
  const wanted = { text: "", filter: "all" };
  let [assets, period, columns, order, rows, sorting] = [null, 0, [], [], [], { key: "due", sign: 1 }];

  const pages = pager("parts", 20, (from, to) => {
    const titles = columns.map((column) => ({
      ...column,
      title: button(column.title, () => sortBy(column), { class: "link" }),
    }));
    const cells = rows.slice(from, to).map((row) => columns.map(({ values, cell }) => cell(values[row], row)));
    const scrolled = holder.firstChild?.scrollLeft ?? 0;
    fill(
      holder,
      table("The plan for each part", titles, cells),
      !cells.length && h("p", { class: "hint" }, "No part matches."),
    );
    holder.firstChild.scrollLeft = scrolled;
    sortedHeader().ariaSort = sorting.sign > 0 ? "ascending" : "descending";
  });
  const sortedHeader = () => holder.querySelectorAll("th")[columns.findIndex(({ key }) => key === sorting.key)];

  /** Gaps come last either way, and of equals the riskier comes first. */
  function sort() {
    const { values, numeric } = columns.find(({ key }) => key === sorting.key);
    const risk = assets.risk ?? assets.failure_probability;
    const differ = numeric ? (a, b) => a - b : compare;
    order = [...values.keys()].sort((a, b) =>
      (values[a] === null) - (values[b] === null) ||
      (values[a] !== values[b] && sorting.sign * differ(values[a], values[b])) || risk[b] - risk[a]
    );
    select();
  }

  function select() {
    const text = wanted.text.trim().toLowerCase();
    const passes = (row) =>
      wanted.filter === "all" ||
      (wanted.filter === "due" ? (assets.due_in[row] ?? Infinity) <= period : assets.decision[row] === wanted.filter);
    rows = order.filter((row) =>
      passes(row) && (!text || `${assets.id[row]} ${assets.type?.[row] ?? ""}`.toLowerCase().includes(text))
    );
    pages.show(rows.length, 0);
    fill(
      narrowed,
      (text || wanted.filter !== "all") &&
        `Only: ${
          [wanted.filter !== "all" && FILTERS[wanted.filter], text && `“${wanted.text}”`].filter(Boolean).join(", ")
        }`,
    );
  }

  function sortBy({ key, first = 1 }) {
    sorting = { key, sign: key === sorting.key ? -sorting.sign : first };
    sort();
    sortedHeader().firstChild.focus();
  }

  function show(plan, request, fleet) {
    [assets, period, columns] = [plan.assets, request.period ?? 0, columnsOf(plan.assets, request, fleet)];
    if (!columns.some(({ key }) => key === sorting.key)) sorting = { key: "due", sign: 1 };
    sort();
  }

  const narrowed = h("p", { class: "print-only" });
  const controls = h(
    "div",
    { class: "fields screen-only", oninput: (event) => (event.stopPropagation(), select()) },
    textField(wanted, "text", { label: "Find an asset or type" }),
    choiceField(wanted, "filter", FILTERS, { label: "Show" }),
  );
  const key = h(
    "p",
    { class: "hint" },
    "A risk is the chance that the part now in place fails. ",
    h("span", { class: "screen-only" }, "Choose a heading to sort by it."),
  );
  return { element: h("div", {}, h("h3", {}, "What is due"), controls, narrowed, holder, pages.element, key), show };
}
