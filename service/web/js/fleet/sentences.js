// A fleet's plan in words.

import { amount, counted, format, percent, singular, whole } from "../core/numbers.js";

/** Three digits, but never fewer than the whole number has. */
export const figure = (value) => (value >= 100 && value < 1e12 ? whole(value) : format(value));

export const next = (span, unit) => `the next ${span === 1 ? singular(unit) : amount(span, unit, 6)}`;

export const total = (values) => (values.includes(null) ? null : values.reduce((sum, value) => sum + value, 0));

const are = (count) => `${counted(count, "parts")} ${count === 1 ? "is" : "are"}`;

/** The headline, and the sentences that follow it. */
export function whatIsDue({ id, type, decision, due_in: dueIn, risk }, period, unit) {
  const several = type?.some((each) => each !== type[0]);
  const name = (row) => (several && type[row] ? `${id[row]} (${type[row]})` : id[row]);
  const count = (values, holds) => values.reduce((sum, value) => sum + holds(value), 0);
  const top = (values, beats) =>
    values.reduce((best, value, row) => (value !== null && (best < 0 || beats(value, values[best])) ? row : best), -1);
  const now = count(dueIn, (time) => time === 0);
  const soon = count(dueIn, (time) => time > 0 && time <= period);
  const left = count(decision, (each) => each === "run_to_failure");
  const first = top(dueIn.map((time) => time || null), (a, b) => a < b);
  const worst = risk ? top(risk, (a, b) => a > b) : -1;
  const among = decision.includes("error") ? " among those planned" : "";
  const rest = [
    soon > 0
      ? `${now ? "Another " : ""}${are(soon)} due within ${next(period, unit)}.`
      : first >= 0 && `The next is ${name(first)}, in ${amount(dueIn[first], unit)}.`,
    left > 0 && `${are(left)} best run to failure.`,
    worst >= 0 &&
    `The riskiest is ${name(worst)}: left in place, its chance of failing in ${next(period, unit)} is ${
      percent(risk[worst])
    }.`,
  ];
  return [now ? `${are(now)} due now${among}.` : `Nothing is due now${among}.`, rest.filter(Boolean).join(" ")];
}
