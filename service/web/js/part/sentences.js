// A recommendation in words. Every sentence and warning follows from one `stance`, so that none contradicts another.

import { amount, counted, format, nearlyAll, percent, singular, whole } from "../core/numbers.js";
import { answering } from "./request.js";
import { chosenRecords, tally } from "./study.js";

function rounded(value, digits, direction = Math.round) {
  const step = 10 ** (Math.floor(Math.log10(value)) + 1 - digits);
  return Number((direction(Number((value / step).toPrecision(12))) * step).toPrecision(digits));
}

/** The interval and its range in as few digits as keep them within the range: costs can jump just past its end. */
function spoken({ interval, near_optimal: [from, to] }) {
  for (let digits = 2;; digits++) {
    const [low, high] = [rounded(from, digits, Math.ceil), to == null ? null : rounded(to, digits, Math.floor)];
    const best = Math.min(Math.max(rounded(interval, digits), low), high ?? Infinity);
    if ((best >= low && Math.abs(best / interval - 1) < 0.05) || digits === 8) return { best, low, high, digits };
  }
}

const LIMITS = {
  failure_probability: "the chance of failure",
  failure_rate: "the failure rate",
  availability: "availability",
};
const SLIGHT = 0.01;

/** What kind of advice this is. `inspection` is from `inspectionOf`. */
export function stanceOf(advice, inspection) {
  if (inspection?.chosen) return inspection.hidden ? "test" : "inspect";
  if (advice.interval == null) return "run";
  if (advice.limited_by) return "limited";
  if (advice.objective === "availability") return "uptime";
  if (advice.saving != null && advice.saving < SLIGHT) return "either";
  return advice.uncertainty?.probability_worthwhile < 0.5 ? "precaution" : "replace";
}

const unplanned = (advice) => (advice.policy === "minimal_repair" ? "patching it for ever" : "running to failure");

function every(found, unit) {
  const { best, digits } = spoken({
    ...found,
    near_optimal: found.near_optimal ?? [0.95 * found.interval, found.interval],
  });
  return `every ${best === 1 ? singular(unit) : amount(best, unit, digits)}`;
}

export function shortAdvice(advice, unit, inspection) {
  const stance = stanceOf(advice, inspection);
  if (stance === "test") return inspection.interval == null ? "no testing pays" : `test ${every(inspection, unit)}`;
  if (stance === "inspect") return `inspect ${every(inspection, unit)}`;
  if (stance === "run") return advice.policy === "minimal_repair" ? "keep patching it" : "run it to failure";
  return `replace ${every(advice, unit)}${stance === "either" ? ", or not at all" : ""}`;
}

const capital = (text) => text[0].toUpperCase() + text.slice(1);

/** Of a planner's entry. */
export const adviceOf = ({ type, plan, inspection }) =>
  capital(shortAdvice(plan.recommendation, type.unit, inspection));

/** The share of today's cost that the advice saves, or if that is not known, of the cost of doing nothing. */
function saved(advice, inspection) {
  const rate = inspection?.chosen ? inspection.cost_rate : advice.cost_rate;
  const today = advice.current?.cost_rate;
  const beside = today ?? advice.run_to_failure_cost_rate;
  const none = inspection?.hidden || rate == null || !beside ||
    (today == null && stanceOf(advice, inspection) === "run");
  return none ? null : { share: 1 - rate / beside, against: today == null ? unplanned(advice) : "today's interval" };
}

export function savingOf({ plan: { recommendation: advice }, inspection }) {
  const { share, against } = saved(advice, inspection) ?? {};
  if (share == null) return null;
  if (Math.abs(share) < SLIGHT) return `costs about as much as ${against}`;
  return share > 0 ? `saves ${percent(share)} against ${against}` : `costs ${percent(-share)} more than ${against}`;
}

function aboutTheSame(found, words) {
  if (!found.near_optimal) return null;
  const { low, high, digits } = spoken(found);
  const range = high == null ? `${format(low, digits)} upwards` : `${format(low, digits)} to ${format(high, digits)}`;
  return low !== high && `Anything from ${range} ${words}.`;
}

function whyRun(advice, costs) {
  if (advice.limited_by) return `No interval that pays keeps the limit on ${LIMITS[advice.limited_by]}.`;
  if (advice.objective === "availability") return "On what is known, no interval stops the equipment less.";
  if (advice.cost_rate == null) return "Some parts may last for ever, so no interval can be shown to pay.";
  return costs.failure <= costs.preventive && advice.policy !== "minimal_repair" && advice.availability == null
    ? "A failure costs no more than a planned replacement, so replacing early cannot pay."
    : "On what is known, no planned replacement pays.";
}

/** The decision, and the sentences that follow it. */
export function headline(advice, unit, costs, inspection) {
  const saving = savingOf({ plan: { recommendation: advice }, inspection });
  const same = (found = advice) => aboutTheSame(found, "costs about the same");
  const reasons = {
    test: () =>
      inspection.interval != null &&
      [`It is then in working order ${nearlyAll(inspection.availability)} of the time.`, same(inspection)],
    inspect: () => [`That catches ${percent(inspection.probability_caught)} of the defects in time.`, same(inspection)],
    run: () => whyRun(advice, costs),
    limited: () => `The limit on ${LIMITS[advice.limited_by]} sets this interval.`,
    uptime: () => aboutTheSame(advice, "stops the equipment about as little"),
    either: () => `Replacing it and ${unplanned(advice)} cost about the same.`,
    precaution: () =>
      `This is a precaution. It pays on average, but more likely than not, ${unplanned(advice)} costs no more.`,
    replace: () => [
      same(),
      advice.saving == null && advice.policy === "minimal_repair" && "Patching it for ever would cost more and more.",
    ],
  };
  const stance = stanceOf(advice, inspection);
  const said = stance === "either" && !advice.current;
  const sentences = [
    reasons[stance](),
    saving && !said && `${stance === "precaution" ? "On average that" : "That"} ${saving}.`,
  ];
  return [`${capital(shortAdvice(advice, unit, inspection))}.`, sentences.flat().filter(Boolean).join(" ")];
}

/** What a limit costs, the availability, and what an inspection that was not chosen would do. */
export function remarks(advice, unit, money, inspection) {
  const { unlimited, limited_by: limit, availability } = advice;
  if (inspection?.hidden) return [];
  if (inspection?.chosen) return [`With no inspection, the advice would be to ${shortAdvice(advice, unit)}.`];
  const free = unlimited?.interval == null
    ? unplanned(advice)
    : `an interval of ${amount(unlimited.interval, unit, 2)}`;
  return [
    limit &&
    `Without the limit, ${free} would be best${
      unlimited.cost_rate == null ? "" : `, at ${money(unlimited.cost_rate)}`
    }.`,
    unlimited && !limit && "The limits are met, and change nothing.",
    availability != null && `The equipment is in service ${nearlyAll(availability)} of the time.`,
    inspection &&
    (inspection.interval == null
      ? "No inspection pays."
      : `Inspecting ${every(inspection, unit)} would cost ${money(inspection.cost_rate)}${
        inspection.barred ? ", but it is not checked against the limits or for uptime" : ", which is no better"
      }.`),
  ].filter(Boolean);
}

// The headline says these already, or they would argue against it.
const ABOUT_REPLACING = [
  "interval_beyond_records",
  "interval_unresolved",
  "repairs_extrapolated",
  "limit_without_benefit",
];
const SAID = ["repairs_unbounded", "saving_negligible", "no_doubt_stated", "no_finite_mean"];
const SLIGHT_AGEING = {
  detail: "This part's failure rate rises only a little with age, so replacing it gains little.",
};

export function warningsOf({ recommendation: advice, warnings }, inspection) {
  const stance = stanceOf(advice, inspection);
  const dropped = [
    ...SAID,
    ...(inspection ? ["consider_inspection"] : []),
    ...(inspection?.chosen ? [...ABOUT_REPLACING, "no_ageing"] : []),
  ];
  const own = warnings.filter(({ code }) => !dropped.includes(code));
  return [
    ...own.map((each) => (each.code === "no_ageing" && stance !== "run" ? SLIGHT_AGEING : each)),
    ...(inspection?.warnings ?? []),
  ];
}

function whereBest(advice, unit) {
  const [stance, [low, high]] = [stanceOf(advice), advice.uncertainty.interval];
  if (low == null) {
    return stance === "run"
      ? "Knowing more would very likely confirm it."
      : `Knowing more would very likely show that ${unplanned(advice)} is enough.`;
  }
  if (high == null) {
    return `With more records the best interval could prove to be anything from ${
      amount(low, unit, 2)
    } to never replacing.`;
  }
  const between = `between ${format(low, 2)} and ${amount(high, unit, 2)}`;
  return stance === "run"
    ? `If the lifetime were known, an interval ${between} would probably pay, but any one chosen now would lose on average.`
    : `The true best interval lies ${between}, with 90% confidence.`;
}

export function howSure(advice, unit, money) {
  const { cost_rate: [low, high], probability_within_limits: kept, ...doubt } = advice.uncertainty;
  if (low === high && doubt.interval[0] === doubt.interval[1]) {
    return "The lifetime is taken as exactly known, so no doubt is shown.";
  }
  // A chance is counted from draws, which cannot show that anything is certain.
  const chance = (share) => percent(Math.min(Math.max(share, 0.001), 0.999));
  return [
    whereBest(advice, unit),
    !["run", "limited"].includes(stanceOf(advice)) &&
    `The chance that this plan beats ${unplanned(advice)} is ${chance(doubt.probability_worthwhile)}.`,
    kept != null && `The chance that it truly keeps the limits is ${chance(kept)}.`,
    doubt.value_of_information > 0 && `More records could save about ${money(doubt.value_of_information, 2)} at most.`,
  ].filter(Boolean).join(" ");
}

export function inService(advice, unit) {
  const { due_in: dueIn, failure_probability: risk } = advice;
  if (dueIn === undefined) return null;
  if (dueIn === null) return "Leave the part now in service where it is.";
  const subject = stanceOf(advice) === "either"
    ? "If you do replace, the part now in service"
    : "The part now in service";
  if (dueIn === 0) return `${subject} is overdue.`;
  return `${subject} is due in ${amount(dueIn, unit, 2)}. Its chance of failing before then is ${percent(risk)}.`;
}

export function evidenceOf(type) {
  if (type.method === "known") return "A known Weibull";
  const [[failures, others], experts] = [tally(chosenRecords(type)), answering(type).length];
  return [
    type.method === "given" ? `As loaded from ${type.given.source}` : experts > 0 && counted(experts, "experts"),
    type.records && `${counted(failures, "failures")}, ${whole(others)} not failed`,
  ].filter(Boolean).join("; ") || "None yet";
}
