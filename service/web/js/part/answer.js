// Step 4: the decision, how sure it is, and its pictures.

import { ApiError, ask } from "../core/api.js";
import { copyRequestButton } from "../core/curl.js";
import { button, fill, h, section } from "../core/dom.js";
import { Reading, unmark } from "../core/form.js";
import { failureNote, warningList } from "../core/notes.js";
import { format, percent, singular } from "../core/numbers.js";
import { basis } from "./basis.js";
import { curvesOf, planCharts } from "./charts.js";
import { recordsFault } from "./records.js";
import { isSilent, readPlan } from "./request.js";
import { headline, howSure, inService } from "./sentences.js";

const UNSTEADY = {
  detail: "The cost lies below its own 90% range, since a small chance of a very long life rules the " +
    "average. Go by the range, and check the longest lives in step 1.",
};

export function answerSection(part, retry) {
  const words = h("div", { "aria-live": "polite" });
  const charts = planCharts();
  const grounds = h("div");
  let asked = null;
  const actions = h(
    "p",
    { class: "actions screen-only" },
    button("Print the report", () => print()),
    copyRequestButton("plan", () => asked),
  );
  const results = h("div", { hidden: true }, charts.element, grounds, actions);
  const element = section({ title: "Answer", step: 4, class: "answer", tabindex: "-1" }, words, results);

  // While the answer itself is out of sight, this keeps it in view.
  const brief = h("span", {}, "Working out the answer…");
  const jump = button("See the answer", () => (document.querySelector("[aria-invalid=true]") ?? element).focus(), {
    class: "link",
  });
  const reminder = h("div", { class: "reminder screen-only" }, brief, jump);
  new IntersectionObserver((entries) => reminder.classList.toggle("away", entries.at(-1).isIntersecting), {
    rootMargin: "0px 0px -140px",
  }).observe(element);

  function settle(summary, content, answered = false) {
    fill(words, content);
    fill(brief, summary);
    results.hidden = !answered;
    jump.textContent = answered ? "See the answer" : "Show me";
    jump.hidden = !answered && !content.matches(".failure") && !document.querySelector("[aria-invalid=true]");
    for (const each of [element, reminder]) each.ariaBusy = "false";
  }

  const waitFor = (message) => settle(message, h("p", { class: "note" }, message));

  async function update(signal) {
    if (part.experts.every(isSilent)) {
      unmark(part);
      return waitFor("Give at least one expert's answer in step 1.");
    }
    const reading = new Reading();
    const request = readPlan(reading, part);
    if (!reading.ok) return waitFor("Complete the marked fields to see the answer.");
    if (recordsFault(part)) return waitFor(recordsFault(part));
    try {
      const plan = await ask("plan", request, signal);
      const curves = await curvesOf(plan, signal);
      const [decision, reasons] = headline(plan.recommendation, part.unit, request.costs);
      asked = request;
      settle(
        [h("strong", {}, decision), h("span", { class: "roomy" }, ` ${reasons}`)],
        verdict(part, plan, decision, reasons),
        true,
      );
      charts.show(part, request, plan, curves);
      fill(grounds, basis(part, request, plan));
    } catch (error) {
      if (!(error instanceof ApiError) || signal.aborted) throw error;
      const messages = reading.show(error);
      if (messages.length) settle(messages[0], failureNote(messages, error.status !== 422 && retry));
      else waitFor("Correct the marked fields to see the answer.");
    }
  }

  /** What is shown no longer matches what is typed. */
  const outdate = () => [element, reminder].forEach((each) => (each.ariaBusy = "true"));
  return { element, reminder, update, outdate };
}

function verdict(part, plan, decision, reasons) {
  const advice = plan.recommendation;
  const per = `${part.currency} per ${singular(part.unit)}`.trim();
  const money = (rate, digits = 3) => `${format(rate, digits)} ${per}`;
  const figure = (label, rate, note) =>
    rate != null &&
    h("div", {}, h("dt", {}, label), h("dd", {}, h("b", {}, format(rate)), ` ${per}`, note && h("small", {}, note)));
  const [low, high] = advice.uncertainty.cost_rate;
  return [
    h("p", { class: "verdict" }, h("strong", {}, decision), ` ${reasons}`),
    h(
      "dl",
      { class: "rates" },
      figure(
        advice.interval == null ? "Running to failure" : "This plan",
        advice.cost_rate,
        high != null && `90% range ${format(low, 2)} to ${format(high, 2)}`,
      ),
      figure(
        "Today's interval",
        advice.current?.cost_rate,
        advice.current?.saving != null && `The plan saves ${percent(Math.max(advice.current.saving, 0))} of this`,
      ),
      advice.interval != null && figure("Running to failure", advice.run_to_failure_cost_rate),
    ),
    h("p", {}, h("strong", {}, "How sure is this? "), howSure(advice, part.unit, money)),
    inService(advice, part.unit) && h("p", {}, inService(advice, part.unit)),
    // The verdict already says why no saving is stated.
    warningList([
      ...(advice.cost_rate < 0.9 * low ? [UNSTEADY] : []),
      ...plan.warnings.filter(({ code }) => code !== "repairs_unbounded"),
    ]),
  ];
}
