// From what was typed to requests for the API.

import { format, parseNumber } from "../core/numbers.js";
import { HOURS_A_YEAR, IN_A_YEAR } from "../core/terms.js";
import { factorOf } from "../core/units.js";
import { chosenRecords } from "./study.js";

export const PARTS = 100;

export const nameOf = (expert, index) => expert.name.trim() || `Expert ${index + 1}`;

const TYPED = {
  three_point: (expert) => expert.low + expert.mode + expert.high,
  histogram: (expert) => expert.counts.filter((count) => parseNumber(count).value !== 0).join(""),
  quantiles: (expert) => expert.points.map(({ age }) => age).join(""),
  b10: (expert) => expert.b10 + expert.shape,
};

/** An expert who has been added, and has not begun to answer. */
export const isSilent = (expert) => !TYPED[expert.kind](expert).trim();

export const answering = (part) => part.experts.filter((expert) => !isSilent(expert));

function readPoints(reading, expert, at) {
  const points = expert.points.filter(({ age }) => age.trim());
  reading.place(points.at(-1), "age", at);
  const probabilities = points.map((point, index) =>
    reading.share(point, "share", `${at}/probabilities/${index}`) ??
      reading.refuse(point, "share", "Give a share from 0 to 100.")
  );
  const ages = points.map((point, index) => reading.number(point, "age", `${at}/ages/${index}`));
  if (points.length < 2) {
    reading.refuse(points[0], "age", "Give the age for one more share, or answer with a B10 life.");
  }
  return { kind: "quantiles", probabilities, ages };
}

/** One expert's answer, as it would stand at the pointer `at`. */
export function readAnswer(reading, expert, at) {
  if (expert.kind === "quantiles") return readPoints(reading, expert, at);
  if (expert.kind === "b10") {
    const [age, shape] = [reading.number(expert, "b10", at), reading.number(expert, "shape", `${at}/shape`)];
    return { kind: "quantiles", probabilities: [0.1], ages: [age], shape };
  }
  if (expert.kind === "three_point") {
    const [low, mode, high] = ["low", "mode", "high"].map((key) => reading.number(expert, key, `${at}/${key}`));
    reading.place(expert, "mode", at);
    return {
      kind: "three_point",
      low,
      mode,
      high,
      low_probability: 1 / expert.odds,
      high_probability: 1 - 1 / expert.odds,
    };
  }
  const period = reading.number(expert, "period", at);
  const counts = expert.counts.map((_, index) =>
    reading.number(expert.counts, index, `${at}/counts/${index}`, { optional: true, zero: true }) ?? 0
  );
  const failing = counts.reduce((sum, count) => sum + count, 0);
  if (failing > PARTS + 1e-9) {
    reading.refuse(expert, "period", `The periods hold ${format(failing)} parts, and there are only ${PARTS}.`);
  }
  const edges = [0, ...counts.map((_, index) => Number((period * (index + 1)).toPrecision(12)))];
  return { kind: "histogram", edges, counts, survivors: PARTS - failing > 1e-9 ? PARTS - failing : 0 };
}

/** Where a cost comes from: the type, the plant's usual one, or the export's median. Null if from none. */
export function costSource(part, plant, key) {
  const usual = plant[key].trim() && part.currency === plant.currency;
  return part[key].trim() ? "own" : usual ? "usual" : part.logged?.[key] ? "logged" : null;
}

/** Whether either of the two costs comes from this source, or with null, is missing. */
export const hasCostFrom = (part, plant, source) =>
  ["preventive", "failure"].some((key) => costSource(part, plant, key) === source);

function readCost(reading, part, plant, key) {
  const source = costSource(part, plant, key);
  const own = reading.number(part, key, `/costs/${key}`, { optional: Boolean(source) });
  if (source !== "usual") return source === "logged" ? part.logged[key] : own;
  const { value } = parseNumber(plant[key]);
  return value > 0
    ? value
    : reading.refuse(part, key, "The plant's usual cost is no number above 0. Correct that, or give one here.");
}

/** Undefined if it is blank. It needs ages that are times. */
function timed(reading, holder, key, pointer, unit, options) {
  const value = reading.number(holder, key, pointer, { optional: true, ...options });
  return value && !IN_A_YEAR[unit]
    ? reading.refuse(holder, key, `This needs ages in a unit of time, not ${unit}. Clear it.`)
    : value;
}

export function readDiscount(reading, holder, unit) {
  const yearly = timed(reading, holder, "discount", "/discount_rate", unit, { zero: true, percent: true });
  return yearly === undefined
    ? holder.givenDiscountRate ?? undefined
    : yearly && Math.log1p(yearly / 100) / IN_A_YEAR[unit];
}

function readDowntime(reading, part) {
  const needed = [part.plannedHours, part.failedHours, part.hourlyLoss, part.minAvailable].join("").trim() ||
    part.objective !== "cost";
  const hours = HOURS_A_YEAR / IN_A_YEAR[part.unit];
  const read = (key, name, optional) =>
    timed(reading, part, key, `/downtime/${name}`, part.unit, { optional, zero: true }) ?? 0;
  const downtime = {
    preventive: read("plannedHours", "preventive", !needed) / hours,
    failure: read("failedHours", "failure", !needed) / hours,
    cost_rate: read("hourlyLoss", "cost_rate", true) * hours,
  };
  return needed && hours ? { downtime, objective: part.objective } : {};
}

function readLimits(reading, part) {
  const yearly = timed(reading, part, "maxRate", "/limits/failure_rate", part.unit);
  const limits = {
    failure_probability: reading.share(part, "maxChance", "/limits/failure_probability"),
    failure_rate: yearly && yearly / IN_A_YEAR[part.unit],
    availability: reading.share(part, "minAvailable", "/limits/availability"),
  };
  return Object.values(limits).some(Boolean) ? { limits } : {};
}

/** What is asked of the part, whatever its lifetime. */
export const readTerms = (reading, part, plant) => ({
  costs: {
    preventive: readCost(reading, part, plant, "preventive"),
    failure: readCost(reading, part, plant, "failure"),
  },
  policy: part.policy || plant.policy,
  discount_rate: readDiscount(reading, part, part.unit) ?? readDiscount(reading, plant, part.unit),
  ...readDowntime(reading, part),
  ...readLimits(reading, part),
});

/** A lifetime that is stated is not updated by records. */
export const isStated = (part) =>
  part.method === "known" || (part.method === "given" && Boolean(part.given.fields.lifetime));

const AGES_OF_EXPERTS = ["low", "mode", "high", "edges", "ages"];

/** Only experts' plain answers can be converted here. `faultOf` says so of the rest. */
function readGiven({ given, unit }) {
  const factor = factorOf(given, unit);
  const times = (value) => (Array.isArray(value) ? value.map(times) : value * factor);
  const converted = (expert) =>
    Object.fromEntries(
      Object.entries(expert).map(([key, value]) => [key, AGES_OF_EXPERTS.includes(key) ? times(value) : value]),
    );
  return factor === 1 ? given.fields : { ...given.fields, experts: given.fields.experts?.map(converted) };
}

function readLife(reading, part) {
  if (part.method === "known") {
    const [shape, scale] = ["shape", "scale"].map((key) => reading.number(part, key, `/lifetime/${key}`));
    return { lifetime: { kind: "weibull", shape, scale } };
  }
  const records = isStated(part) ? {} : { records: chosenRecords(part) };
  if (part.method === "given") return { ...records, ...readGiven(part) };
  const experts = answering(part).map((expert, index) => ({
    name: nameOf(expert, part.experts.indexOf(expert)),
    weight: reading.number(expert, "weight", `/experts/${index}/weight`, { zero: true }),
    ...readAnswer(reading, expert, `/experts/${index}`),
  }));
  return { experts, ...records, method: part.method };
}

/** A request to /v1/plan or, with a stated lifetime, to /v1/cost/optimize. */
export const readPlan = (reading, part, plant) => ({
  ...readTerms(reading, part, plant),
  current_interval: reading.number(part, "currentInterval", "/current_interval", { optional: true }),
  current_age: reading.number(part, "currentAge", "/current_age", { optional: true, zero: true }),
  uncertainty: {},
  ...readLife(reading, part),
});

/** Whether there is nothing yet to tell the part's life by. */
export const lacksEvidence = (part) =>
  !["known", "given"].includes(part.method) && !answering(part).length && !part.records && !part.family.trim() &&
  !part.unread;

/** Why no plan should be made, if what was loaded is the reason. */
export function faultOf(part) {
  const { records, given, unit } = part;
  if (part.unread) return "The records in step 2 have not been read yet.";
  if (records && !isStated(part) && Number.isNaN(factorOf(records, unit))) {
    return `The records are in ${records.unit}, and the study is in ${unit}. Change one of them.`;
  }
  const factor = part.method === "given" ? factorOf(given, unit) : 1;
  const plain = factor !== 1 &&
    Object.keys(given.fields).every((key) => ["experts", "method", "policy"].includes(key)) &&
    Array.isArray(given.fields.experts) && given.fields.experts.every((expert) => expert && !expert.lifetime);
  return factor !== 1 && !(factor && plain)
    ? `What was loaded from ${given.source} cannot be converted to ${unit}. Change the unit back.`
    : null;
}
