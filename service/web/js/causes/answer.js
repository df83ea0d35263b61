// Asking the service, and keeping every result in step with what is typed.

import { ApiError, ask } from "../core/api.js";
import { lineStyle } from "../core/chart.js";
import { copyRequestButton } from "../core/curl.js";
import { button, fill, h, section } from "../core/dom.js";
import { failureNote } from "../core/notes.js";
import { curvesOf, curvesSection, weightsSection } from "./charts.js";
import { decisionSection } from "./decision.js";
import { recordsFault } from "./records.js";
import { readScoring, TracedReading } from "./request.js";
import { nameOf } from "./study.js";
import { survivorSection } from "./survivor.js";
import { basis, headline, verdict } from "./verdict.js";

/** `reveal(models)` leads to the first input at fault. */
export function answerSections(study, { retry, reveal }) {
  const words = h("div", { "aria-live": "polite" });
  const summary = section({ title: "What matters", class: "answer causes-summary", tabindex: "-1" }, words);
  const [curves, weights, survivor] = [curvesSection(), weightsSection(), survivorSection(study)];
  const decision = decisionSection(study);
  const grounds = h("div", { class: "print-only" });
  let [asked, faulty] = [null, new Set()];
  const actions = h(
    "p",
    { class: "actions screen-only" },
    button("Print the report", () => print()),
    copyRequestButton(() => ["posterior/score", asked]),
  );
  const details = h(
    "div",
    { class: "causes-details", hidden: true },
    curves.element,
    survivor.element,
    weights.element,
    decision.element,
    grounds,
    actions,
  );

  // While the summary is out of sight, this keeps it in view.
  const brief = h("span", {}, "Working out the answer…");
  const jump = button("Show me", () => (faulty.size ? reveal(faulty) : summary.focus()), { class: "link" });
  const reminder = h("div", { class: "reminder screen-only away" }, brief, jump);
  new IntersectionObserver((entries) => reminder.classList.toggle("away", entries.at(-1).isIntersecting), {
    rootMargin: "-100px 0px 0px",
  }).observe(summary);
  const setBusy = (busy) => [summary, details, reminder].forEach((each) => (each.ariaBusy = String(busy)));

  function settle(short, content, answered = false) {
    // The inputs lie below, and must not move under someone's hands when the answer gives way to a note.
    words.style.minHeight = answered ? "" : `${words.offsetHeight}px`;
    fill(words, content);
    fill(brief, short);
    details.hidden = !answered;
    setBusy(false);
  }

  const waitFor = (message) =>
    settle(
      message,
      h(
        "p",
        { class: "note" },
        message,
        " ",
        faulty.size > 0 && button("Show me", () => reveal(faulty), { class: "link" }),
      ),
    );

  async function update(signal) {
    const reading = new TracedReading();
    const { included, request } = readScoring(reading, study);
    faulty = reading.faulty;
    if (!included.length) return waitFor("Give at least one expert's answer for a cause.");
    if (recordsFault(study)) return waitFor(recordsFault(study));
    if (!reading.ok) return waitFor("Complete the marked fields to see the answer.");
    try {
      const scored = await ask("posterior/score", request, signal);
      const overall = await curvesOf(scored.lifetime, signal);
      const causes = await Promise.all(scored.causes.map(async (cause, index) => ({
        ...cause,
        asked: request.causes[index],
        style: lineStyle(study.causes.indexOf(included[index])),
        share: overall.causes[index].probability,
        curves: await ask("lifetime/evaluate", { lifetime: cause.lifetime, times: overall.times }, signal),
      })));
      await Promise.all([survivor.update(scored.lifetime, causes, signal), decision.update(scored.lifetime, signal)]);
      signal.throwIfAborted();
      const leftOut = study.causes.flatMap((
        cause,
        index,
      ) => (included.includes(cause) ? [] : [nameOf(cause, index, "Cause")]));
      const [first, life] = headline(overall, causes, study.unit);
      asked = request;
      settle(
        [h("strong", {}, first), h("span", { class: "roomy" }, ` ${life}`)],
        verdict(overall, causes, study, [...scored.warnings, ...overall.warnings], leftOut),
        true,
      );
      curves.show(study.unit, overall, causes);
      weights.show(causes, Boolean(request.records));
      fill(grounds, basis(request, study.unit));
    } catch (error) {
      if (!(error instanceof ApiError) || signal.aborted) throw error;
      const messages = reading.show(error);
      if (messages.length) settle(messages[0], failureNote(messages, error.status !== 422 && retry));
      else waitFor("Correct the marked fields to see the answer.");
    }
  }

  return { summary, details, reminder, update, outdate: () => setBusy(true) };
}
