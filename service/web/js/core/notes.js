// Warnings and failures, in the reader's words.

import { button, fill, h } from "./dom.js";

// The API's own advice for these names fields and routes that the page does not show.
const RETOLD = {
  causes_ignored:
    "Failures of every cause count alike here. To weigh each cause by itself, use the Failure causes view.",
  concentration_assumed:
    "With about one expert there is no disagreement to measure, so their view counts as about 2 records.",
  concentration_clamped: "The experts agree or differ so much that their weight against the records was capped.",
  interval_beyond_records:
    "No part on record has run as long as this interval, so nothing has yet borne it out. Work up to it in steps, " +
    "and plan again as records come in.",
  consider_inspection: "Failures of this part are costly, so inspection may pay where a schedule does not. If it " +
    "gives warning, or its failure is hidden, say so under “Inspection” on its page.",
  expert_smoothed: "An expert's answer has an unusual form, and one Weibull keeps only its outline. The other " +
    "methods, under More options, keep all of it.",
};

/** A message of the API without its field names. */
export const plainWords = (detail) =>
  detail.replace(/, `\w+`/g, "").replace(/`([^`]+)`/g, (_, name) => name.replaceAll("_", " "));

const JARGON = {
  " If they are exact, set the records' resolution to 0.": "",
  " Record finer ages, or if these are exact, set resolution to 0.": " Record finer ages.",
  "the density that meets both quantiles": "the curve through the early and the late age",
  "the last edge": "the end of the last period",
  "the fitted tail": "an extension of the curve",
  "Ask about later intervals": "Ask about later periods",
};

const withoutJargon = (detail) =>
  Object.entries(JARGON).reduce((text, pair) => text.replace(...pair), plainWords(detail));

/** The page shows a life by its age, and never numbers the rows. */
const withoutRows = (detail) =>
  detail.replace(
    /^Row(s?) (.*?) of the records, counted from 0,/,
    (_, many, rows) =>
      `The ${many ? "lives" : "life"} of ${
        rows.replace(/\d+ \((?:(failed)|working) at ([^)]*)\)/g, (_, failed, age) => (failed ? `${age} (failed)` : age))
      }`,
  )
    .replace(/ Any rows from \d+ on are parts in service\./, "");

export const warningTexts = (
  warnings,
) => [...new Set(warnings.map(({ code, detail }) => RETOLD[code] ?? withoutJargon(withoutRows(detail))))];

export function warningList(warnings) {
  const texts = warningTexts(warnings);
  return texts.length > 0 &&
    h("ul", { class: "warnings", "aria-label": "Warnings" }, texts.map((text) => h("li", {}, text)));
}

export const failureNote = (messages, retry) =>
  h(
    "div",
    { class: "failure", role: "alert" },
    messages.map((message) => h("p", {}, message)),
    retry && button("Try again", retry),
  );

/** Show something above the view, in place of what was there. */
export const notify = (...content) => fill(document.getElementById("notice"), content);

/** A bar, made once so that a click on its Cancel button is not lost to a redraw. */
export function progressNote(label, cancel) {
  const bar = h("progress", { "aria-label": label });
  const element = h(
    "div",
    { class: "note progress screen-only" },
    h("span", {}, `${label}…`),
    bar,
    cancel && button("Cancel", cancel),
  );
  return { element, set: (share) => share > 0 && (bar.value = share) };
}
