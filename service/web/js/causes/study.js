// What a study holds of failure causes. Numbers are kept as they were typed.

import { blankSource, sourceFields } from "../core/importer.js";
import { flag, listOf, object, oneOf, orNull, text, texts } from "../core/shape.js";
import { UNITS } from "../core/terms.js";
import { convertTyped, typedTimes } from "../core/units.js";
import { ESTIMATES, NAMES, RANGE_ENDS, TABLES } from "./heat-exchanger.js";

export const KINDS = {
  intervals: "Chances over ranges of mean life",
  means: "One estimate of the mean life",
  startup: "A chance at each startup",
};
export const POINTS = { middle: "Its middle", upper: "Its upper end (hopeful)" };
export const SCHEDULES = { every: "At regular intervals", at: "At certain ages" };

/** An expert keeps every kind of answer, so that switching between them loses none. */
export const newExpert = (name, ranges, answer = {}) => ({
  name,
  weight: "1",
  percents: Array(ranges).fill(""),
  mean: "",
  startupPercent: "",
  ...answer,
});

export const newCause = (id, name, names, rangeEnds = ["", "", ""]) => ({
  id,
  name,
  kind: "intervals",
  update: true,
  rangeEnds: [...rangeEnds],
  rangePoint: "middle",
  shape: "",
  failureFree: "",
  startups: "every",
  startupEvery: "",
  startupAges: "",
  experts: names.map((each) => newExpert(each, rangeEnds.length)),
});

/** `cause` is a cause's id, so renaming a cause keeps its failures. `recordedAs` is the word that a file had for it. */
export const newRecord = (fields = {}) => ({
  age: "",
  count: "1",
  failed: false,
  cause: "",
  recordedAs: "",
  entryAge: "",
  lastOkAge: "",
  ...fields,
});

export const addedInFormat2 = () => ({ ...blankSource(), preventive: "", failure: "", currency: "€" });

export const blank = () => ({
  ...addedInFormat2(),
  name: "",
  unit: "months",
  source: "",
  causes: [newCause("1", "Cause 1", ["Expert 1"])],
  records: [],
  recordsUnit: null,
  recordsNotes: [],
  currentAge: "",
});

const tabled = (id, name) => ({
  ...newCause(id, name, [], RANGE_ENDS.map(String)),
  rangePoint: "upper",
  experts: TABLES[name].map((row, index) =>
    newExpert(NAMES[index], 0, { percents: row.map((share) => String(share || "")) })
  ),
});

export const example = () => ({
  ...blank(),
  name: "Heat exchanger",
  source: "This study began with the experts' answers and the one failure in Coolen, Mertens and Newby " +
    "(1992), Reliability Engineering and System Safety 35(1), doi:10.1016/0951-8320(92)90018-G.",
  causes: [
    tabled("1", "supports"),
    tabled("2", "tubes"),
    {
      ...newCause("3", "incidental", [], RANGE_ENDS.map(String)),
      kind: "means",
      update: false,
      experts: ESTIMATES.map((mean, index) => newExpert(NAMES[index], RANGE_ENDS.length, { mean: String(mean) })),
    },
  ],
  records: [newRecord({ age: "90", failed: true, cause: "2" })],
  currentAge: "36",
});

function cause(value, path) {
  object({
    ...texts("id", "name", "shape", "failureFree", "startupEvery", "startupAges"),
    kind: oneOf(...Object.keys(KINDS)),
    rangePoint: oneOf(...Object.keys(POINTS)),
    startups: oneOf(...Object.keys(SCHEDULES)),
    update: flag,
    rangeEnds: listOf(text),
    experts: listOf(object({ ...texts("name", "weight", "mean", "startupPercent"), percents: listOf(text) })),
  })(value, path);
  value.experts.forEach(({ percents }, index) =>
    oneOf(value.rangeEnds.length)(percents.length, `${path}/experts/${index}/percents/length`)
  );
}

export const shape = object({
  ...texts("name", "source", "currentAge", "preventive", "failure", "currency"),
  ...sourceFields,
  unit: oneOf(...Object.keys(UNITS)),
  causes: listOf(cause),
  records: listOf(object({ ...texts("age", "count", "cause", "recordedAs", "entryAge", "lastOkAge"), failed: flag })),
  recordsUnit: orNull(text),
  recordsNotes: listOf(text),
});

/** Give the study another unit, with every age times `factor`. Records that name their own unit keep it. */
export function convertCauses(study, unit, factor) {
  study.unit = unit;
  convertTyped(study, ["currentAge"], factor);
  for (const each of study.causes) {
    convertTyped(each, ["failureFree", "startupEvery"], factor);
    convertTyped(each.rangeEnds, each.rangeEnds.keys(), factor);
    if (factor !== 1) {
      each.startupAges = each.startupAges.split(/;|,\s/).map((age) => typedTimes(age.trim(), factor)).join("; ");
    }
    for (const expert of each.experts) convertTyped(expert, ["mean"], factor);
  }
  for (const record of study.recordsUnit ? [] : study.records) {
    convertTyped(record, ["age", "entryAge", "lastOkAge"], factor);
  }
}

export const nameOf = (item, index, noun) => item.name.trim() || `${noun} ${index + 1}`;

/**
 * Add a cause for the same experts and ranges as the last.
 * Its id is not one that a removed cause left in the records.
 */
export function addCause(study, name = `Cause ${study.causes.length + 1}`) {
  const used = new Set([...study.causes.map(({ id }) => id), ...study.records.map((record) => record.cause)]);
  let id = 1;
  while (used.has(String(id))) id++;
  const last = study.causes.at(-1);
  study.causes.push(
    newCause(String(id), name, last?.experts.map((expert) => expert.name) ?? ["Expert 1"], last?.rangeEnds),
  );
  return study.causes.at(-1);
}
