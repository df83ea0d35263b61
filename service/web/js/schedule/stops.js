// The plant's shutdowns: their dates and limits, and the work for each.

import { spokenDay } from "../core/dates.js";
import { button, columnsOf, fill, folded, h, table } from "../core/dom.js";
import { dayField, numberField, textField } from "../core/form.js";
import { warningList } from "../core/notes.js";
import { amount, counted, figure } from "../core/numbers.js";
import { pager } from "../core/pager.js";
import { undoButton } from "../core/undo.js";
import { nameOfType } from "../part/study.js";
import { assetRows, newStop, todayOf } from "../plant/study.js";
import { isPast } from "./request.js";
import { typeOf } from "./sentences.js";

const MOST_LISTED = 500;

/** The stops, and each type's price and hours in one. */
export function stopsEditor(plant, changed) {
  const [stops, prices, undo] = [h("div"), h("div"), h("span", { role: "status" })];
  const types = plant.types.filter(({ key }) => assetRows(plant).has(key));
  const cell = (make, holder, key, label) => make(holder, key, { label, hideLabel: true });
  const pages = pager("types", 10, (from, to) => {
    const row = (
      type,
    ) => [
      nameOfType(type),
      cell(numberField, type, "shutdownCost", `Cost of ${nameOfType(type)} in a stop`),
      cell(numberField, type, "hours", `Hours for ${nameOfType(type)}`),
    ];
    fill(
      prices,
      table(
        "A replacement in a stop",
        columnsOf(["Part", "Cost in a stop", "Hours of work"], 3),
        types.slice(from, to).map(row),
      ),
    );
  });
  const priced = folded(
    "What a replacement costs in a stop",
    true,
    h(
      "p",
      { class: "hint" },
      "With no lost output. A stop gains nothing for a part that costs as much then as on any day.",
    ),
    prices,
    pages.element,
  );

  function row(stop, place) {
    const of = (words) => `${words} of stop ${place + 1}`;
    const when = todayOf(plant)
      ? cell(dayField, stop, "date", of("Date"))
      : cell(numberField, stop, "time", of("Time"));
    const over = h("small", { hidden: !isPast(plant, stop) }, "Past, so left out");
    when.addEventListener("input", () => (over.hidden = !isPast(plant, stop)));
    function trade() {
      if (plant.stops.includes(stop)) plant.stops.splice(plant.stops.indexOf(stop), 1);
      else plant.stops.splice(place, 0, stop);
      render();
      changed();
    }
    const remove = () => (trade(), fill(undo, `Removed ${stop.name}. `, undoButton(trade)).lastChild.focus());
    return [
      cell(textField, stop, "name", of("Name")),
      [when, over],
      ...[["setupCost", "Set-up cost"], ["hours", "Hours"], ["budget", "Budget"]].map(([key, words]) =>
        cell(numberField, stop, key, of(words))
      ),
      button("Remove", remove, { class: "link", "aria-label": `Remove stop ${place + 1}` }),
    ];
  }

  function render() {
    const titles = [
      "Stop",
      todayOf(plant) ? "Date" : `In (${plant.unit})`,
      "Set-up cost",
      "Hours, at most",
      "Budget, at most",
    ];
    const columns = [...columnsOf(titles, 5), { title: h("span", { class: "unseen" }, "Remove"), label: "" }];
    fill(stops, plant.stops.length > 0 && table("The stops", columns, plant.stops.map(row)));
    priced.hidden = !plant.stops.length || !types.length;
  }

  function add() {
    let number = plant.stops.length + 1;
    while (plant.stops.some(({ name }) => name === `Stop ${number}`)) number++;
    plant.stops.push(newStop(`Stop ${number}`));
    render();
    changed();
    stops.querySelector("tbody tr:last-child input").select();
  }
  render();
  pages.show(types.length);
  return h(
    "div",
    { class: "screen-only" },
    stops,
    h("p", { class: "actions" }, button("Add a stop", add), undo),
    priced,
  );
}

export function workLists(plant, result, assets) {
  const money = (value) => `${figure(value)} ${plant.currency}`.trim();
  const when = (stop) => (stop.date ? spokenDay(stop.date) : `in ${amount(stop.time, plant.unit)}`);
  const otherwise = (
    asset,
  ) => (asset.due_in == null
    ? "At failure"
    : asset.due_in === 0
    ? "Now"
    : asset.due_date
    ? spokenDay(asset.due_date)
    : figure(asset.due_in));
  const list = (stop) => {
    const jobs = assets.filter((asset) => asset.stop === stop.name).sort((a, b) => b.stopSaving - a.stopSaving);
    const hours = stop.hours == null ? "" : `, ${amount(stop.hours, "hours")}`;
    return [
      h(
        "h3",
        {},
        `${stop.name}, ${when(stop)}: ${
          stop.held
            ? `${counted(stop.jobs, "jobs")}${hours}, costing ${money(stop.cost)}`
            : "not worth holding for these parts"
        }`,
      ),
      stop.held &&
      table(
        `The work for ${stop.name}`,
        columnsOf(["Asset", "Part", "Otherwise due", "Saves"], 3),
        jobs.slice(0, MOST_LISTED).map((
          asset,
        ) => [String(asset.id), typeOf(asset), otherwise(asset), figure(asset.stopSaving)]),
      ),
      jobs.length > MOST_LISTED && h("p", {}, `The CSV has ${counted(jobs.length - MOST_LISTED, "jobs")} more.`),
    ];
  };
  return [
    h(
      "p",
      {},
      h("strong", {}, `The stops save ${money(result.saving)}`),
      " after set-up costs, beside each part on its own day. Only each part's next replacement is placed, so plan again after each stop.",
    ),
    warningList(result.warnings.filter(({ code }) => ["no_shutdown_cost", "gap_wide"].includes(code))),
    result.shutdowns.toSorted((a, b) => a.time - b.time).map(list),
  ];
}
