// Step 4: planning the fleet, and showing the plan.

import { ApiError, latest, post } from "../core/api.js";
import { copyRequestButton } from "../core/curl.js";
import { button, download, fill, h, section } from "../core/dom.js";
import { Reading } from "../core/form.js";
import { failureNote, plainWords, warningList } from "../core/notes.js";
import { counted } from "../core/numbers.js";
import { basis } from "./basis.js";
import { dueTable } from "./due-table.js";
import { forecastPart } from "./forecast.js";
import { assetsFault, readFleet, readOutlook } from "./request.js";
import { whatIsDue } from "./sentences.js";
import { assetCounts, typesInUse } from "./study.js";

const ROUTE = "fleet/plan";
// Beyond either of these, a fleet is planned only when someone asks.
const [LIVE_ASSETS, LIVE_TYPES] = [2000, 20];
const MOST_NAMED = 8;

/** A bar and its Cancel button, made once so that a click is not lost to a redraw. */
function progressNote(label, cancel) {
  const bar = h("progress", { "aria-label": label });
  const element = h("div", { class: "note fleet-progress" }, h("span", {}, `${label}…`), bar, button("Cancel", cancel));
  return { element, set: (share) => share > 0 && (bar.value = share) };
}

/** An error that has no field here, with the name of its asset if it has one. */
function located({ pointer, detail }, { id }) {
  const [, part, column, row] = pointer.split("/");
  return part === "assets" && column
    ? `${row in id ? `${id[row]}, ` : "The assets' "}${column.replaceAll("_", " ")}: ${plainWords(detail)}`
    : plainWords(detail);
}

export function answerSection(fleet, types) {
  const [state, words, saving, grounds] = [
    h("div", { "aria-live": "polite", class: "screen-only" }),
    h("div", { "aria-live": "polite" }),
    h("div"),
    h("div", { class: "print-only" }),
  ];
  const [due, forecast] = [dueTable(), forecastPart()];
  let asked = null;
  const actions = h(
    "div",
    { class: "screen-only" },
    h(
      "p",
      { class: "actions" },
      button("Download the CSV", () => save(), { class: "primary" }),
      button("Print the report", () => print()),
      copyRequestButton(ROUTE, () => asked),
    ),
    saving,
  );
  const results = h("div", { hidden: true }, due.element, forecast.element, grounds, actions);
  const body = h("div", {}, words, results);
  const element = section({ title: "Answer", step: 4, class: "answer fleet-answer", tabindex: "-1" }, state, body);

  const brief = h("span");
  const reminder = h(
    "div",
    { class: "reminder screen-only" },
    brief,
    button("See the answer", () => element.focus(), { class: "link" }),
  );
  new IntersectionObserver((entries) => reminder.classList.toggle("away", entries.at(-1).isIntersecting), {
    rootMargin: "0px 0px -140px",
  }).observe(element);

  function settle(summary, content, answered = false) {
    if (state.contains(document.activeElement)) element.focus({ preventScroll: true });
    fill(state);
    fill(words, content);
    fill(brief, summary);
    results.hidden = !answered;
    for (const each of [body, reminder]) each.ariaBusy = "false";
  }

  const waitFor = (message) => settle(message, h("p", { class: "note" }, message));
  const offer = (message) =>
    settle(message, h("p", { class: "note" }, message, " ", button("Plan the fleet", startNow, { class: "primary" })));

  function working() {
    const note = progressNote("Planning the fleet", () => {
      plan.stop();
      offer("Cancelled.");
      words.querySelector("button").focus();
    });
    fill(state, note.element);
    return note;
  }

  let progress = null;
  const plan = latest(
    async (signal) => {
      const reading = new Reading();
      const { request, faults } = readFleet(reading, fleet);
      if (!reading.ok) return waitFor("Complete the marked fields to see the answer.");
      if (faults.every(Boolean) && !assetCounts(fleet).has(null)) {
        return waitFor(
          "Give the costs and life of at least one type in step 2.",
        );
      }
      try {
        const result = await post(ROUTE, request, {
          signal,
          onProgress: (share) => (progress ??= working()).set(share),
        });
        signal.throwIfAborted();
        show(result, request);
      } catch (error) {
        if (!(error instanceof ApiError) || signal.aborted) throw error;
        const messages = reading.show({
          message: error.message,
          errors: error.errors.map((each) => ({ ...each, detail: located(each, request.assets) })),
        });
        if (messages.length) settle("There is no answer yet.", failureNote(messages, error.status !== 422 && startNow));
        else waitFor("Correct the marked fields to see the answer.");
      }
    },
    () => {},
    250,
  );

  function show(result, request) {
    asked = request;
    types.report(result);
    const planned = result.assets.decision.some((decision) => decision !== "error");
    const [headline, rest] = planned
      ? whatIsDue(result.assets, request.period, fleet.unit)
      : ["No part could be planned.", ""];
    const warnings = warningList(result.warnings.filter(({ code }) => code !== "assets_not_planned"));
    settle(h("strong", {}, headline), [
      h("p", { class: "verdict" }, h("strong", {}, headline), ` ${rest}`),
      leftOut(result, request),
      warnings,
    ], planned);
    if (!planned) return;
    due.show(result, request, fleet);
    forecast.show(result, request, fleet);
    fill(grounds, basis(fleet, result));
  }

  function leftOut(result, request) {
    const count = result.assets.decision.filter((decision) => decision === "error").length;
    const bad = result.types.flatMap(({ name, recommendation }, index) => (recommendation ? [] : [[name, index]]));
    return count > 0 &&
      h(
        "div",
        { class: "failure" },
        h("p", {}, `Not planned, and left out of every figure: ${counted(count, "parts")}.`),
        bad.length > 0 &&
          h(
            "p",
            { class: "actions screen-only" },
            "Complete or correct:",
            bad.slice(0, MOST_NAMED).map(([name, index]) => button(name, () => types.reveal(index), { class: "link" })),
            bad.length > MOST_NAMED && `and ${bad.length - MOST_NAMED} more`,
          ),
        result.errors.filter(({ pointer }) => !pointer.startsWith("/types/")).slice(0, MOST_NAMED).map((error) =>
          h("p", {}, located(error, request.assets))
        ),
      );
  }

  const save = latest(
    async (signal) => {
      const note = progressNote("Preparing the CSV", stopSaving);
      fill(saving, note.element);
      download(
        await post(ROUTE, asked, { signal, onProgress: note.set, csv: true }),
        `${fleet.name.trim() || "fleet"}.csv`,
      );
      fill(saving);
    },
    (error) => fill(saving, failureNote([plainWords(error.message)], save)),
    0,
  );

  function stopSaving() {
    save.stop();
    fill(saving);
  }

  function startNow() {
    settle("Planning the fleet…");
    progress = working();
    state.querySelector("button").focus();
    plan();
  }

  function stop() {
    plan.stop();
    stopSaving();
  }

  /** What is shown no longer matches what is typed. */
  function refresh() {
    stop();
    progress = null;
    fill(state);
    types.report(null);
    const reading = new Reading();
    readOutlook(reading, fleet);
    if (assetsFault(fleet)) return waitFor(assetsFault(fleet));
    if (!reading.ok) return waitFor("Complete the marked fields to see the answer.");
    if (fleet.assets.columns.id.length > LIVE_ASSETS || typesInUse(fleet).length > LIVE_TYPES) {
      return offer("A fleet this large is planned when you ask.");
    }
    for (const each of [body, reminder]) each.ariaBusy = "true";
    return plan();
  }
  return { element, reminder, refresh, stop };
}
