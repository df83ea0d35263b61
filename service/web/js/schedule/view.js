// The schedule: what is due and when, the work for each stop, the forecast and the spares.

import { ApiError, post } from "../core/api.js";
import { copyRequestButton } from "../core/curl.js";
import { button, download, fill, h, section } from "../core/dom.js";
import { numberField, Reading } from "../core/form.js";
import { failureNote, progressNote, warningList } from "../core/notes.js";
import { counted } from "../core/numbers.js";
import { hasCostFrom } from "../part/request.js";
import { nameOfType } from "../part/study.js";
import { changesSection } from "../plant/changes.js";
import { heading, linkTo, planned, todayNote, usualCosts } from "../plant/frame.js";
import { assetPlans, assetsFault } from "../plant/planner.js";
import { assetRows, todayOf } from "../plant/study.js";
import { basis, expertsSection, typeWarnings } from "./basis.js";
import { dueCsv, dueTable } from "./due-table.js";
import { forecastPart } from "./forecast.js";
import { readAhead, readOutlook, readShutdowns, scheduled } from "./request.js";
import { next, whatIsDue } from "./sentences.js";
import { sparesTable } from "./spares.js";
import { stopsEditor, workLists } from "./stops.js";

// Beyond either of these, the forecast is made only when someone asks.
const [LIVE_ASSETS, LIVE_TYPES] = [2000, 20];
const MOST_NAMED = 8;
const OF_ASSETS = [
  "ages_assumed",
  "age_unlikely",
  "duplicate_ids",
  "date_out_of_range",
  "experts_untested",
  "repairs_die_out",
];
const OF_OUTLOOK = ["forecast_approximate", "older_than_lifetime", "forecast_ignores_downtime", "spares_need_types"];

/** Each route's last request and its result, which outlast the view. */
const last = new Map();

function leftOut(assets, entries) {
  const count = assets.filter(({ decision }) => decision === "error").length;
  const bad = entries.filter(({ plan }) => !plan);
  return count > 0 &&
    h(
      "div",
      { class: "failure" },
      h("p", {}, `Not planned, and left out of every figure: ${counted(count, "parts")}.`),
      bad.slice(0, MOST_NAMED).map(({ type, fault }) =>
        h("p", {}, h("a", { href: linkTo(type) }, nameOfType(type)), `: ${fault}`)
      ),
      bad.length > MOST_NAMED && h("p", {}, `And ${counted(bad.length - MOST_NAMED, "types")} more.`),
    );
}

export function scheduleView({ plant }, page) {
  if (assetsFault(plant)) {
    const note = h("p", { class: "note" }, assetsFault(plant), " ", h("a", { href: "#history" }, "Go to History"));
    return {
      element: h("div", {}, heading("Schedule", plant, page), section({ title: "No schedule yet" }, note)),
      stop() {},
    };
  }
  const [words, changes, work, outlookState, stock, closing] = Array.from({ length: 6 }, () => h("div"));
  const [due, forecast] = [dueTable(plant), forecastPart()];
  let [assets, asked, wanted] = [[], null, false];
  const { read, answers } = plant.history;
  const pooled = read?.reading.terms.length > 0 && !read.columns.component &&
    !answers.some(([option]) => option === "component_words");
  words.ariaLive = "polite";

  /** Undefined if it is refused or fails, which is then said in `place` or beside the inputs. */
  async function result(route, request, { reading, place, label, signal }) {
    const key = JSON.stringify(request);
    if (last.get(route)?.key === key) return last.get(route).result;
    const cancelled = new AbortController();
    const progress = progressNote(label, () => cancelled.abort());
    const onProgress = (
      share,
    ) => (progress.set(share), place.contains(progress.element) || fill(place, progress.element));
    try {
      last.set(route, {
        key,
        result: await post(route, request, { signal: AbortSignal.any([signal, cancelled.signal]), onProgress }),
      });
      return last.get(route).result;
    } catch (error) {
      if (signal.aborted || !(error instanceof ApiError || cancelled.signal.aborted)) throw error;
      const messages = cancelled.signal.aborted ? ["Cancelled."] : reading.show(error);
      fill(
        place,
        failureNote(
          messages.length ? messages : ["Correct the marked fields."],
          error.status !== 422 && planner.refresh,
        ),
      );
    }
  }

  const incomplete = (place) =>
    void fill(
      place,
      h(
        "p",
        { class: "note" },
        "Complete the marked fields here, and those about spares and shutdowns on the types' pages.",
      ),
    );

  async function showStops(plans, signal) {
    const reading = new Reading();
    const [request, rows] = readShutdowns(reading, plant, plans);
    fill(work);
    const found = !reading.ok ? incomplete(work) : request &&
      await result("shutdowns/plan", request, { reading, place: work, label: "Filling the stops", signal });
    if (!found) return false;
    const times = new Map(found.shutdowns.map(({ name, time }) => [name, time]));
    rows.forEach((row, place) => {
      const stop = found.assets.shutdown[place];
      Object.assign(assets[row], { stop, stopTime: times.get(stop), stopSaving: found.assets.saving[place] });
    });
    fill(work, workLists(plant, found, assets));
    return true;
  }

  async function showOutlook(plans, ahead, signal) {
    const reading = new Reading();
    asked = readOutlook(reading, plant, plans);
    const large = asked && (asked.assets.id.length > LIVE_ASSETS || asked.types.length > LIVE_TYPES);
    [forecast.element.hidden, spares.hidden, copy.hidden] = [true, true, !asked];
    outlook.classList.add("screen-only");
    fill(outlookState);
    if (!reading.ok) return incomplete(outlookState);
    if (large && !wanted && last.get("fleet/plan")?.key !== JSON.stringify(asked)) {
      const start = button("Work them out", () => ((wanted = true), planner.refresh(), outlook.focus()), {
        class: "primary",
      });
      return fill(
        outlookState,
        h("p", { class: "note" }, "For a plant this large, the forecast and the spares are made when you ask. ", start),
      );
    }
    wanted = false;
    const found = asked &&
      await result("fleet/plan", asked, { reading, place: outlookState, label: "Forecasting", signal });
    if (!found) return;
    const without = [
      assets.some(({ decision }) => decision === "inspect") && "are inspected or tested",
      (found.errors.length > 0 || assets.some(({ decision }) => decision === "error")) && "could not be planned",
    ].filter(Boolean);
    fill(
      outlookState,
      h(
        "h3",
        {},
        `Expected in ${next(ahead.horizon, plant.unit)}${
          without.length ? `, without the parts that ${without.join(" or ")}` : ""
        }`,
      ),
      warningList([...found.errors, ...found.warnings.filter(({ code }) => OF_OUTLOOK.includes(code))]),
    );
    [forecast.element.hidden, spares.hidden] = [false, !found.spares];
    outlook.classList.remove("screen-only");
    forecast.show(found.forecast, plant);
    fill(stock, found.spares && sparesTable(plant, scheduled(plans), assets, found.spares, ahead));
  }

  async function show(plans, complete, signal) {
    if (!complete) return;
    const entries = plans.entries.filter(({ rows }) => rows.length);
    const ahead = readAhead(new Reading(), plant);
    assets = assetPlans(plant, plans);
    const any = assets.some(({ decision }) => decision !== "error");
    const [headline, rest] = any ? whatIsDue(assets, ahead.period, plant.unit) : ["No part is planned yet.", ""];
    const others = [...entries, plans.untyped].flatMap(({ warnings = [] }) => warnings).filter(({ code }) =>
      OF_ASSETS.includes(code)
    );
    fill(
      words,
      h("p", { class: "verdict" }, h("strong", {}, headline), ` ${rest}`),
      todayNote(plant, h("a", { href: "#history", class: "screen-only" }, "Change the day")),
      pooled &&
        h(
          "p",
          { class: "stale" },
          "No part has been picked from the orders' words, so each machine counts as one part. Pick them under History.",
        ),
      leftOut(assets, entries),
      typeWarnings(plant, entries, others),
    );
    fill(changes, any && changesSection(plant, plans, page.redraw));
    [results.hidden, actions.hidden] = [!any, !any];
    if (!any) return;
    due.show(assets, ahead);
    fill(closing, expertsSection(entries), basis(plant, entries));
    for (const each of [summary, list]) each.ariaBusy = "false";
    if (await showStops(plans, signal)) due.show(assets, ahead);
    stops.classList.toggle("screen-only", !work.firstChild);
    await showOutlook(plans, ahead, signal);
  }

  const fileName = () =>
    `${[plant.name.trim() || "schedule", todayOf(plant)?.slice(0, 10)].filter(Boolean).join(" ")}.csv`;
  const copy = copyRequestButton(() => ["fleet/plan", asked]);
  const actions = h(
    "p",
    { class: "actions screen-only", hidden: true },
    button("Print the schedule", () => print(), { class: "primary" }),
    button("Download the CSV", () => download(dueCsv(assets, plant), fileName())),
    copy,
  );
  const costless = plant.types.some((type) => assetRows(plant).has(type.key) && hasCostFrom(type, plant, null));
  const field = (key, label, suffix, hint) => numberField(plant, key, { label, suffix, hint });
  const summary = section({ title: "Answer", class: "answer" }, words, actions);
  const list = section({ title: "What is due" }, due.element);
  const stops = section(
    { title: "Shutdowns" },
    h(
      "p",
      { class: "lead screen-only" },
      "Give the planned stops, to see what to do in each. For a line that is down now, give today's date.",
    ),
    stopsEditor(plant, changed),
    work,
  );
  const outlook = section(
    { title: "Forecast", tabindex: "-1" },
    h(
      "div",
      { class: "fields screen-only" },
      field("horizon", "Look ahead", plant.unit, "For the forecast, the spares and the printed list."),
      field("period", "In periods of", plant.unit, "Each part's risk is for one such period."),
      field("serviceLevel", "Spares should last with a chance of", "%"),
    ),
    outlookState,
    forecast.element,
  );
  const spares = section({ title: "Spares", hidden: true }, stock);
  const results = h("div", { hidden: true }, list, stops, outlook, spares, closing);
  const planner = planned(plant, [summary, list, stops, outlook, spares], show);

  function changed() {
    page.keep();
    planner.refresh();
  }
  const element = h(
    "div",
    { class: "schedule", oninput: changed },
    heading("Schedule", plant, page),
    costless &&
      section({
        title: "Two costs are needed",
        lead: "They hold for every type that has none of its own.",
        class: "screen-only",
      }, h("div", { class: "fields" }, usualCosts(plant))),
    planner.status,
    summary,
    changes,
    results,
  );
  return { element, stop: planner.stop };
}
