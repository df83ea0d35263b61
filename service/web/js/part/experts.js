// Step 1: the experts' answers, and what each implies.

import { ApiError, ask, unlessRefused } from "../core/api.js";
import { chart, lineStyle, swatch } from "../core/chart.js";
import { button, fill, h, section } from "../core/dom.js";
import { choiceField, numberField, Reading, textField, unmark } from "../core/form.js";
import { failureNote, warningList } from "../core/notes.js";
import { agesUpTo, amount, format, percent } from "../core/numbers.js";
import { histogramEditor } from "./histogram.js";
import { hasCostFrom, isSilent, nameOf, readAnswer, readTerms } from "./request.js";
import { shortAdvice } from "./sentences.js";
import { KINDS, newExpert, ODDS } from "./study.js";

const SHARES = [0.1, 0.5, 0.9, 0.95];
const FIT_ROUTES = { three_point: "gtsp/fit", histogram: "histogram/fit" };

export function expertsSection(part, plant, changed) {
  const cards = h("div", { class: "cards" });
  const curves = chart("What the experts expect", 300);
  const undo = h("span", { role: "status" });
  const feedbacks = new Map();

  function card(expert, index) {
    const questions = h("div");
    const feedback = h("div", { class: "feedback", "aria-live": "polite" });
    const putQuestions = () =>
      fill(
        questions,
        QUESTIONS[expert.kind](expert, part.unit, changed),
      );
    const kind = choiceField(expert, "kind", KINDS, { label: "Answers with" });
    kind.addEventListener("input", putQuestions);
    putQuestions();
    feedbacks.set(expert, feedback);
    return h(
      "div",
      { class: "card", role: "group", "aria-label": `Expert ${index + 1}` },
      h(
        "div",
        { class: "card-head" },
        swatch(lineStyle(index).colour, "dot"),
        textField(expert, "name", { label: "Name" }),
        kind,
        numberField(expert, "weight", { label: "Weight" }),
        button("Remove", () => remove(index), { class: "link", "aria-label": `Remove expert ${index + 1}` }),
      ),
      questions,
      feedback,
    );
  }

  function edit(change) {
    change();
    render();
    changed();
  }

  function remove(index) {
    const expert = part.experts[index];
    const note = h("span", {}, `Removed ${nameOf(expert, index)}. `);
    const restore = button("Undo", () => edit(() => (note.remove(), part.experts.splice(index, 0, expert))), {
      class: "link",
    });
    note.append(restore);
    undo.append(note);
    edit(() => part.experts.splice(index, 1));
    restore.focus();
  }

  function add() {
    edit(() => part.experts.push(newExpert(`Expert ${part.experts.length + 1}`)));
    cards.lastChild.querySelector("input").select();
  }

  function render() {
    feedbacks.clear();
    fill(cards, part.experts.map(card));
    curves.element.hidden = !part.experts.length;
  }

  /** Read one answer back to its expert, and return its fit if it has one. */
  async function readBack(expert, index, terms, signal) {
    const [feedback, reading] = [feedbacks.get(expert), new Reading()];
    const say = (...content) => {
      signal.throwIfAborted();
      fill(feedback, content).ariaBusy = "false";
    };
    if (isSilent(expert)) {
      [expert, expert.counts, ...expert.points].forEach(unmark);
      return say(h("p", { class: "hint" }, "What this answer implies will appear here. Until then it is left out."));
    }
    const experts = [{ name: nameOf(expert, index), ...readAnswer(reading, expert, "/experts/0") }];
    if (!reading.ok) return say();
    try {
      const { mean, by, lifetime, warnings } = await implied(expert, experts, signal);
      const alone = terms && (await ask("plan", { experts, ...terms }, signal).catch(unlessRefused));
      const life = `So a part lasts ${amount(mean, part.unit)} on average: 1 in 10 fails by ${
        format(by(0.1), 2)
      }, half by ${format(by(0.5), 2)}, and 9 in 10 by ${format(by(0.9), 2)}.`;
      say(
        h(
          "p",
          {},
          life,
          alone && [" On this answer alone: ", h("strong", {}, shortAdvice(alone.recommendation, part.unit)), "."],
        ),
        warningList(warnings),
      );
      return { index, label: experts[0].name, lifetime, end: Math.min(by(0.95), 6 * by(0.5)) };
    } catch (error) {
      if (!(error instanceof ApiError) || signal.aborted) throw error;
      // The answer reports a service that is away, once for all.
      if (error.status !== 422) {
        return say(h("p", { class: "hint" }, "What this answer implies cannot be shown just now."));
      }
      const messages = reading.show(error);
      return say(messages.length > 0 && failureNote(messages));
    }
  }

  async function update(signal) {
    const reading = new Reading();
    const priced = !hasCostFrom(part, plant, null);
    const terms = priced &&
      { ...readTerms(reading, part, plant), method: ["known", "given"].includes(part.method) ? "auto" : part.method };
    const fits =
      (await Promise.all(part.experts.map((expert, index) => readBack(expert, index, reading.ok && terms, signal))))
        .filter(Boolean);
    const times = agesUpTo(Math.max(...fits.map((fit) => fit.end), 0) || 10);
    const lines = await Promise.all(fits.map(async ({ index, label, lifetime }) => {
      const curve = await ask("lifetime/evaluate", { lifetime, times }, signal).catch(unlessRefused);
      return curve && { label, values: curve.reliability, ...lineStyle(index) };
    }));
    signal.throwIfAborted();
    curves.element.ariaBusy = "false";
    curves.show({
      x: times,
      xLabel: `Age (${part.unit})`,
      yLabel: "Parts still working",
      yMax: 1,
      yFormat: percent,
      lines: lines.filter(Boolean),
      description: "One falling curve for each expert. The sentence under each answer gives its figures.",
    });
  }

  const outdate = () => [...feedbacks.values(), curves.element].forEach((each) => (each.ariaBusy = "true"));

  render();
  const element = section(
    {
      title: "Experts",
      step: 1,
      class: "screen-only",
      lead:
        "Optional if there are records. Ask each person by themselves how long this part would last if it were never replaced. An expert " +
        "with a weight of 2 counts twice as much as one with 1.",
    },
    ["known", "given"].includes(part.method) &&
      h("p", { class: "note" }, "These answers are not in use. To use them, change “Lifetime model” in step 3."),
    h(
      "div",
      { class: "beside" },
      h("div", {}, cards, h("p", { class: "actions" }, button("Add an expert", add), undo)),
      h("div", { class: "pinned" }, curves.element),
    ),
  );
  return { element, update, outdate };
}

/** What one answer implies: its lifetime, mean life and some quantiles, and any warnings. */
async function implied(expert, experts, signal) {
  const route = FIT_ROUTES[expert.kind];
  // Only a plan fits the other kinds. Its costs have no bearing on that.
  const fit = await ask(
    route ?? "plan",
    route ? { experts } : { experts, costs: { preventive: 1, failure: 2 } },
    signal,
  );
  const { lifetime } = fit.experts[0];
  const { mean, quantiles } = await ask("lifetime/evaluate", { lifetime, times: [], probabilities: SHARES }, signal);
  return {
    lifetime,
    mean,
    by: (share) => quantiles[SHARES.indexOf(share)] ?? Infinity,
    warnings: route ? fit.warnings : [],
  };
}

const sharesFailed = ({ points }, unit) =>
  points.map((point, index) =>
    h(
      "div",
      { class: "point" },
      numberField(point, "share", { label: `Share ${index + 1}`, hideLabel: true, suffix: "% will have failed by" }),
      numberField(point, "age", { label: `Age for share ${index + 1}`, hideLabel: true, suffix: unit }),
    )
  );

const b10Life = (expert, unit) => [
  numberField(expert, "b10", { label: "1 in 10 will have failed by", suffix: unit, wide: true }),
  numberField(expert, "shape", {
    label: "Weibull shape: about 1.5 for rolling bearings, 3 for wear",
    suffix: " ",
    wide: true,
  }),
];

const QUESTIONS = { three_point: threePoints, histogram: histogramEditor, quantiles: sharesFailed, b10: b10Life };

function threePoints(expert, unit) {
  const ages = h("div");
  const putAges = () =>
    fill(
      ages,
      [
        ["low", `${ODDS[expert.odds]} will have failed by`],
        ["mode", "The most likely age at failure is"],
        ["high", `${expert.odds - 1} in ${expert.odds} will have failed by`],
      ].map(([key, label]) => numberField(expert, key, { label, suffix: unit, wide: true })),
    );
  const odds = choiceField(expert, "odds", ODDS, { label: "Share that counts as early or late", wide: true });
  odds.classList.add("aside");
  odds.addEventListener("input", putAges);
  putAges();
  return [ages, odds];
}
