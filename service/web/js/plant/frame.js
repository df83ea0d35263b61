// What the plant's three views share: the heading, the day taken as today, the usual costs, and planning.

import { latest } from "../core/api.js";
import { daysBetween, realToday, spokenDay } from "../core/dates.js";
import { fill, h } from "../core/dom.js";
import { numberField, Reading, textField } from "../core/form.js";
import { failureNote, plainWords, progressNote } from "../core/notes.js";
import { counted } from "../core/numbers.js";
import { unitField } from "../core/units.js";
import { planning } from "./planner.js";
import { convertPlant, todayOf } from "./study.js";

const LONG_AGO = 45;

export const linkTo = (type) => `#part/${encodeURIComponent(type.key.toWellFormed())}`;

export function heading(title, plant, { keep, redraw }) {
  const subject = h("p", { class: "print-only subject" }, plant.name);
  const name = textField(plant, "name", { label: "Plant" });
  // The name changes no figure, so the plan stands.
  name.addEventListener("input", (event) => {
    event.stopPropagation();
    subject.textContent = plant.name;
    keep();
  });
  const unit = unitField(plant.unit, (...change) => convertPlant(plant, ...change), redraw);
  return h(
    "div",
    { class: "heading" },
    h("h1", { tabindex: "-1" }, title),
    subject,
    h("div", { class: "naming screen-only" }, name, unit),
  );
}

/** Which day every date counts from and why, with a warning if that is long ago. */
export function todayNote(plant, ...after) {
  const [today, { assets, history }] = [todayOf(plant), plant];
  if (!today) return h("p", {}, `Ages are in ${plant.unit}, which give no dates. “Now” is whenever they were taken.`);
  const chosen = (assets.listed ? plant.list : history).answers.some(([option]) => option === "as_of");
  const why = !assets.asOf
    ? "the real date"
    : !assets.dated
    ? "the day on which the ages are taken to hold"
    : chosen
    ? "as you chose"
    : "the export's last date";
  const days = daysBetween(today, realToday());
  return h(
    "p",
    { class: days > LONG_AGO ? "today stale" : "today" },
    "Today is taken as ",
    h("strong", {}, spokenDay(today)),
    `, ${why}. `,
    days > LONG_AGO &&
      `That is ${
        counted(days, "days")
      } ago, and every date counts from it. Load a fresh export, or if nothing has happened since, give a later day. `,
    after,
  );
}

export function usualCosts(plant) {
  const field = (key, label, hint) => numberField(plant, key, { label, hint, suffix: plant.currency || " " });
  return [
    field("preventive", "A planned replacement usually costs", "Part, labour and planned downtime."),
    field("failure", "A failure usually costs", "All of it: the new part, damage and lost output."),
  ];
}

/**
 * Keeps a view in step with the plant's plans. `show(plans, complete, signal)` gets them as they come, and `status` has
 * the progress or the failure. `busy` elements are marked until all is shown.
 */
export function planned(plant, busy, show) {
  const status = h("div", { "aria-live": "polite" });
  const mark = (waiting) => busy.forEach((element) => (element.ariaBusy = String(waiting)));
  const halt = (message, retry) => (mark(false), fill(status, failureNote([message], retry && refresh)));
  const update = latest(
    async (signal) => {
      const reading = new Reading();
      for (const key of ["preventive", "failure"]) reading.number(plant, key, "", { optional: true });
      const plans = planning(plant);
      const progress = progressNote("Planning the parts", () => (update.stop(), halt("Cancelled.", true)));
      const onProgress = (
        share,
      ) => (progress.set(share), status.contains(progress.element) || fill(status, progress.element));
      const some = () => show(plans, false, signal);
      await some();
      await plans.complete({ signal, onProgress, onSome: some });
      fill(status);
      await show(plans, true, signal);
      mark(false);
    },
    (error) => halt(plainWords(error.errors[0]?.detail ?? error.message), error.status !== 422),
    250,
  );

  function refresh() {
    fill(status);
    mark(true);
    update();
  }
  refresh();
  return { status, refresh, stop: update.stop };
}
