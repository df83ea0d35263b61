// From what was typed to a request for /v1/posterior/score.

import { Reading, unmark } from "../core/form.js";
import { format, parseNumber } from "../core/numbers.js";
import { unitFactor } from "../core/terms.js";
import { nameOf } from "./study.js";

/** How far from 100 the service lets a row of percentages be. */
const SLACK = 1.5;

/** Also keeps the models at fault, since their inputs may be folded away or on another page of the records. */
export class TracedReading extends Reading {
  faulty = new Set();

  refuse(model, key, message) {
    this.faulty.add(model);
    return super.refuse(
      model,
      key,
      message.replace("that cause's location", "“It cannot strike before”, under that cause's More options,"),
    );
  }
}

const typedBy = (expert, kind) =>
  ({ intervals: expert.percents.join(""), means: expert.mean, startup: expert.startupPercent })[kind].trim();

/** The experts who have begun to answer. The others are left out. */
export const answering = (cause) => cause.experts.filter((expert) => typedBy(expert, cause.kind));

export const sumOf = (expert) =>
  expert.percents.reduce((sum, typed) => sum + (typed.trim() ? parseNumber(typed).value : 0), 0);

export const addsUp = (sum) => Math.abs(sum - 100) <= SLACK;

export const causeOf = (study, record) => study.causes.find(({ id }) => id === record.cause);

const ANSWERS = {
  intervals(reading, expert, at) {
    const percents = expert.percents.map((_, index) =>
      reading.number(expert.percents, index, `${at}/probabilities/${index}`, { optional: true, zero: true }) ?? 0
    );
    const sum = sumOf(expert);
    if (!Number.isNaN(sum) && !addsUp(sum)) {
      reading.refuse(expert, "name", `The row adds up to ${format(sum, 4)}%. Make it 100%.`);
    }
    return { probabilities: percents.map((each) => each / 100) };
  },
  means: (reading, expert, at) => ({ mean: reading.number(expert, "mean", `${at}/mean`) }),
  startup(reading, expert, at) {
    const chance = reading.number(expert, "startupPercent", `${at}/probability`, { zero: true });
    if (chance > 100) reading.refuse(expert, "startupPercent", "Must be 100 or less.");
    return { probability: chance / 100 };
  },
};

const readUpdating = (reading, cause, at) => ({
  shape: reading.number(cause, "shape", `${at}/shape`, { optional: true }),
  update: cause.update,
});

const SETTINGS = {
  intervals(reading, cause, at) {
    const ends = cause.rangeEnds.map((_, index) => reading.number(cause.rangeEnds, index, `${at}/edges/${index + 1}`));
    ends.forEach((end, index) =>
      end <= ends[index - 1] && reading.refuse(cause.rangeEnds, index, `Must be above ${format(ends[index - 1], 6)}.`)
    );
    return {
      edges: [0, ...ends],
      interval_point: cause.rangePoint === "upper" ? 1 : 0.5,
      location: reading.number(cause, "failureFree", `${at}/location`, { optional: true, zero: true }),
      ...readUpdating(reading, cause, at),
    };
  },
  means: readUpdating,
  startup(reading, cause, at) {
    if (cause.startups === "every") return { every: reading.number(cause, "startupEvery", `${at}/every`) };
    reading.place(cause, "startupAges", `${at}/at`);
    const ages = cause.startupAges.split(/;|,\s/).filter((each) => each.trim()).map(parseNumber);
    if (!ages.length || ages.some(({ error }) => error)) {
      reading.refuse(cause, "startupAges", "Type ages with semicolons between them, such as 6; 18; 30.");
    }
    return { at: ages.map(({ value }) => value) };
  },
};

function readCause(reading, cause, name, at) {
  reading.place(cause, "name", at);
  const experts = answering(cause).map((expert, index) => {
    const here = `${at}/experts/${index}`;
    reading.place(expert, "name", here);
    return {
      name: nameOf(expert, cause.experts.indexOf(expert), "Expert"),
      weight: reading.number(expert, "weight", `${here}/weight`, { zero: true }),
      ...ANSWERS[cause.kind](reading, expert, here),
    };
  });
  return { name, kind: cause.kind, ...SETTINGS[cause.kind](reading, cause, at), experts };
}

function readRecords(reading, study, names) {
  const records = study.records.filter((record) => record.age.trim() || record.failed);
  if (!records.length) return undefined;
  const factor = unitFactor(study.recordsUnit, study.unit);
  const ages = (key, column, optional) =>
    records.map((record, row) => {
      const age = reading.number(record, key, `/records/${column}/${row}`, { optional, zero: true });
      return age === undefined ? null : age * factor;
    });
  const cause = records.map((record, row) => {
    reading.place(record, "cause", `/records/cause/${row}`);
    if (!record.failed) return null;
    const name = names.get(causeOf(study, record));
    return name ??
      reading.refuse(
        record,
        "cause",
        causeOf(study, record) ? "No expert has answered for this cause yet." : "Choose the cause.",
      );
  });
  const [entry, lastOk] = [ages("entryAge", "entry_age", true), ages("lastOkAge", "last_ok_age", true)];
  return {
    age: ages("age", "age", false),
    failed: records.map(({ failed }) => failed),
    count: records.map((record, row) => reading.number(record, "count", `/records/count/${row}`)),
    cause,
    entry_age: entry.some(Boolean) ? entry.map((age) => age ?? 0) : undefined,
    last_ok_age: lastOk.some((age) => age !== null) ? lastOk : undefined,
  };
}

/** The request, and the study's causes that are in it: those for which someone has answered. */
export function readScoring(reading, study) {
  for (const cause of study.causes) {
    [cause, cause.rangeEnds, ...cause.experts.flatMap((expert) => [expert, expert.percents])].forEach(unmark);
  }
  study.records.forEach(unmark);
  const included = study.causes.filter((cause) => answering(cause).length);
  const names = new Map(included.map((cause) => [cause, nameOf(cause, study.causes.indexOf(cause), "Cause")]));
  const causes = included.map((cause, index) => readCause(reading, cause, names.get(cause), `/causes/${index}`));
  return { included, request: { causes, records: readRecords(reading, study, names) } };
}
