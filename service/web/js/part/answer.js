// Step 4: the decision, how sure it is, and its pictures.

import { ApiError, ask } from "../core/api.js";
import { copyRequestButton } from "../core/curl.js";
import { button, fill, h, section } from "../core/dom.js";
import { Reading, unmark } from "../core/form.js";
import { failureNote } from "../core/notes.js";
import { figure } from "../core/numbers.js";
import { learners, planning } from "../plant/planner.js";
import { assetRows } from "../plant/study.js";
import { basis } from "./basis.js";
import { curvesOf, planCharts } from "./charts.js";
import { inspectionOf, readInspection } from "./inspection.js";
import { faultOf, lacksEvidence, readPlan } from "./request.js";
import { headline } from "./sentences.js";
import { verdict } from "./verdict.js";

/** The plan, with the route and the body that gave it. A type that needs the rest of the plant is planned with it. */
async function planOf(part, plant, request, signal) {
  const counted = plant.assets?.counted && assetRows(plant).has(part.key);
  if (!counted && !learners(plant).types.has(part) && part.method !== "given") {
    const route = request.lifetime ? "cost/optimize" : "plan";
    const result = await ask(route, request, signal);
    return [
      request.lifetime ? { recommendation: result, lifetime: request.lifetime, warnings: result.warnings } : result,
      route,
      request,
    ];
  }
  const plans = planning(plant);
  await plans.complete({ signal, only: part });
  const { plan, errors = [], fault } = plans.entries.find(({ type }) => type === part);
  if (!plan) throw new ApiError({ detail: fault, errors, status: 422 });
  return [plan, "fleet/plan", plans.requestOf(part)];
}

function borrowed({ alone }, unit) {
  const advice = alone?.interval == null ? "run to failure" : `replace every ${figure(alone.interval)} ${unit}`;
  return alone &&
    h("p", {}, `This type learns from the others. By its own evidence alone, the advice would be to ${advice}.`);
}

/** `onPlan(plan, request)` is told of each answer. */
export function answerSection(part, plant, retry, onPlan) {
  const words = h("div", { "aria-live": "polite" });
  const charts = planCharts();
  const grounds = h("div");
  let asked = null;
  const actions = h(
    "p",
    { class: "actions screen-only" },
    button("Print the report", () => print()),
    copyRequestButton(() => asked),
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
    if (lacksEvidence(part)) {
      unmark(part);
      return waitFor("Give an expert's answer in step 1, or records in step 2.");
    }
    const reading = new Reading();
    const request = readPlan(reading, part, plant);
    const inspecting = readInspection(reading, part, request);
    if (!reading.ok) return waitFor("Complete the marked fields to see the answer.");
    if (faultOf(part)) return waitFor(faultOf(part));
    try {
      const [plan, ...sent] = await planOf(part, plant, request, signal);
      const [curves, inspection] = await Promise.all([
        curvesOf(plan, request, signal),
        inspectionOf(inspecting, plan, signal),
      ]);
      const [decision, reasons] = headline(plan.recommendation, part.unit, request.costs, inspection);
      asked = sent;
      settle(
        [h("strong", {}, decision), h("span", { class: "roomy" }, ` ${reasons}`)],
        [verdict(plan, part, request.costs, inspection), borrowed(plan, part.unit)],
        true,
      );
      charts.show(part, request, plan, curves, inspection);
      fill(grounds, basis(part, request, plan));
      onPlan(plan, request);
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
