// Warnings and failures, in the reader's words.

import { button, h } from "./dom.js";

// The API's own advice for these names fields and routes that the page does not show.
const RETOLD = {
  causes_ignored:
    "Failures of every cause count alike here. To weigh each cause by itself, use the Failure causes view.",
  concentration_assumed:
    "With about one expert there is no disagreement to measure, so their view counts as about 2 records.",
  concentration_clamped: "The experts agree or differ so much that their weight against the records was capped.",
  interval_beyond_records:
    "No part on record has run as long as this interval, so it rests on judgement alone. Work up to it " +
    "in steps, and plan again as records come in.",
  expert_smoothed: "An expert's answer has an unusual form, and one Weibull keeps only its outline. The other " +
    "methods, under More options, keep all of it.",
};

/** A message of the API without its field names. */
export const plainWords = (detail) =>
  detail.replace(/, `\w+`/g, "").replace(/`([^`]+)`/g, (_, name) => name.replaceAll("_", " "));

const JARGON = {
  "the density that meets both quantiles": "the curve through the early and the late age",
  "the last edge": "the end of the last period",
  "the fitted tail": "an extension of the curve",
  "Ask about later intervals": "Ask about later periods",
};

const withoutJargon = (detail) =>
  Object.entries(JARGON).reduce((text, pair) => text.replace(...pair), plainWords(detail));

export function warningList(warnings) {
  const texts = [...new Set(warnings.map(({ code, detail }) => RETOLD[code] ?? withoutJargon(detail)))];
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
