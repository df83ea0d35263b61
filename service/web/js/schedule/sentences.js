// A plant's schedule in words.

import { spokenDay } from "../core/dates.js";
import { amount, counted, percent, singular } from "../core/numbers.js";
import { nameOfType } from "../part/study.js";

export const next = (span, unit) => `the next ${span === 1 ? singular(unit) : amount(span, unit, 6)}`;

export const typeOf = ({ entry, key }) => (entry?.type ? nameOfType(entry.type) : key);

const are = (count) => `${counted(count, "parts")} ${count === 1 ? "is" : "are"}`;

/** The headline, and the sentences that follow it, from `assetPlans`. */
export function whatIsDue(assets, period, unit) {
  const name = (asset) => (asset.key ? `${asset.id} (${typeOf(asset)})` : asset.id);
  const count = (holds) => assets.filter(holds).length;
  const top = (score) =>
    assets.reduce(
      (best, asset) => (score(asset) != null && (!best || score(asset) > score(best)) ? asset : best),
      null,
    );
  const [now, soon] = [
    count((each) => each.due_in === 0),
    count((each) => each.due_in > 0 && each.due_in / each.usage <= period),
  ];
  const [left, watched, failed] = ["run_to_failure", "inspect", "error"].map((decision) =>
    count((each) => each.decision === decision)
  );
  const [first, worst] = [top((each) => (each.due_in ? -each.due_in / each.usage : null)), top((each) => each.risk)];
  const when = (asset) => (asset.due_date ? `on ${spokenDay(asset.due_date)}` : `in ${amount(asset.due_in, unit)}`);
  const among = failed ? " among those planned" : "";
  const rest = [
    soon > 0
      ? `${now ? "Another " : ""}${are(soon)} due within ${next(period, unit)}.`
      : first && `The next is ${name(first)}, ${when(first)}.`,
    watched > 0 && `${are(watched)} best inspected or tested.`,
    left > 0 && `${are(left)} best run to failure.`,
    worst &&
    `The riskiest is ${name(worst)}: left in place, its chance of failing in ${next(period, unit)} is ${
      percent(worst.risk)
    }.`,
  ];
  return [now ? `${are(now)} due now${among}.` : `Nothing is due now${among}.`, rest.filter(Boolean).join(" ")];
}
