// From what was typed to requests for the API.

import { format, parseNumber } from "../core/numbers.js";
import { IN_A_YEAR } from "../core/terms.js";
import { chosenRecords } from "./study.js";

export const PARTS = 100;

export const nameOf = (expert, index) => expert.name.trim() || `Expert ${index + 1}`;

/** An expert who has been added, and has not begun to answer. */
export const isSilent = (expert) =>
  expert.kind === "histogram"
    ? expert.counts.every((count) => !count.trim() || parseNumber(count).value === 0)
    : !(expert.low + expert.mode + expert.high).trim();

/** One expert's answer, as it would stand at the pointer `at`. */
export function readAnswer(reading, expert, at) {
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

/** The costs and policy, which the plan and each expert's own interval share. */
export function readTerms(reading, part) {
  const costs = {
    preventive: reading.number(part, "preventive", "/costs/preventive"),
    failure: reading.number(part, "failure", "/costs/failure"),
  };
  const yearly = reading.number(part, "discount", "/discount_rate", { optional: true, zero: true });
  if (yearly && !IN_A_YEAR[part.unit]) {
    reading.refuse(part, "discount", `A yearly rate needs a unit of time, not ${part.unit}. Clear it.`);
  }
  return {
    costs,
    policy: part.policy,
    discount_rate: yearly ? Math.log1p(yearly / 100) / IN_A_YEAR[part.unit] : undefined,
    method: part.method,
  };
}

export function readPlan(reading, part) {
  const answering = part.experts.filter((expert) => !isSilent(expert));
  const experts = answering.map((expert, index) => ({
    name: nameOf(expert, part.experts.indexOf(expert)),
    weight: reading.number(expert, "weight", `/experts/${index}/weight`, { zero: true }),
    ...readAnswer(reading, expert, `/experts/${index}`),
  }));
  return {
    experts,
    records: chosenRecords(part),
    ...readTerms(reading, part),
    current_interval: reading.number(part, "currentInterval", "/current_interval", { optional: true }),
    current_age: reading.number(part, "currentAge", "/current_age", { optional: true, zero: true }),
    uncertainty: {},
  };
}
