// What a study holds of one type of part. Numbers are kept as they were typed.

import { blankSource, sourceFields } from "../core/importer.js";
import { flag, listOf, number, object, oneOf, orNull, text, texts } from "../core/shape.js";
import { POLICIES, rescaled, UNITS } from "../core/terms.js";
import { convertLoaded, convertTyped, factorOf } from "../core/units.js";

export const METHODS = {
  auto: "Best in trials (recommended)",
  parametric: "One Weibull",
  dirichlet_process: "No assumed shape",
  known: "A Weibull that I already know",
  given: "As it was loaded",
};
export const KINDS = {
  three_point: "Three ages",
  histogram: "100 parts",
  quantiles: "Shares failed",
  b10: "A B10 life",
};
export const OBJECTIVES = { cost: "The least cost", availability: "The least downtime" };
export const WATCHES = {
  none: "It fails plainly, with no warning",
  warning: "It gives warning, such as noise or a leak",
  hidden: "Its failure is hidden until it is tested",
};
export const RENEWS = { no: "Goes on ageing", yes: "Is as good as new" };
export const ODDS = { 20: "1 in 20", 10: "1 in 10", 5: "1 in 5", 4: "1 in 4" };

/** An expert keeps every kind of answer, so that switching between them loses none. */
export const newExpert = (name, answer = {}) => ({
  name,
  weight: "1",
  kind: "three_point",
  odds: "5",
  low: "",
  mode: "",
  high: "",
  period: "",
  counts: ["0", "0", "0", "0", "0"],
  points: ["10", "50", "90"].map((share) => ({ share, age: "" })),
  b10: "",
  shape: "",
  ...answer,
});

/** A blank cost, policy or discount rate is the plant's. Downtime is in hours, whatever the unit of the ages. */
const TYPED = [
  ...["preventive", "failure", "currentInterval", "currentAge", "discount", "family", "shape", "scale"],
  ...["plannedHours", "failedHours", "hourlyLoss", "maxChance", "maxRate", "minAvailable"],
  ...["inspectionCost", "warningTime", "detection", "hiddenLoss", "hiddenTarget"],
  ...["leadTime", "inStock", "shutdownCost", "hours"],
];

/** `key` is what the assets and the exports call the type. Its `name` is only shown, and can be changed. */
export const newType = (key, fields = {}) => ({
  key,
  name: key,
  unit: "days",
  currency: "€",
  experts: [],
  records: null,
  leftOut: [],
  ...blankSource(),
  ...Object.fromEntries(TYPED.map((name) => [name, ""])),
  policy: "",
  method: "auto",
  objective: "cost",
  watch: "none",
  renews: "no",
  given: null,
  logged: null,
  ...fields,
});

export const example = () =>
  newType("Pump seal (an invented example)", {
    unit: "months",
    experts: [
      newExpert("Fitter", { low: "9", mode: "13", high: "19" }),
      newExpert("Operator", { low: "7", mode: "10", high: "14" }),
      newExpert("Vendor", { kind: "histogram", period: "4", counts: ["2", "7", "15", "22", "22"] }),
    ],
    records: {
      source: "the example",
      unit: null,
      group: "",
      notes: [],
      groups: [{
        name: "",
        records: {
          age: [3, 6, 8.5, 9, 11, 12, 12],
          failed: [false, false, true, false, true, true, false],
          count: [2, 3, 1, 2, 1, 1, 6],
        },
      }],
    },
    preventive: "400",
    failure: "3500",
    currentInterval: "12",
  });

const someAges = orNull(listOf(orNull(number)));
const records = object({
  age: listOf(number),
  failed: listOf(oneOf(true, false, 0, 1)),
  count: orNull(listOf(number)),
  entry_age: someAges,
  last_ok_age: someAges,
});

const origin = { source: text, unit: orNull(text), scale: orNull(number) };

export const shape = (value, path) =>
  object({
    ...texts("key", "name", "currency", ...TYPED),
    ...sourceFields,
    unit: oneOf(...Object.keys(UNITS)),
    policy: oneOf("", ...Object.keys(POLICIES)),
    method: oneOf(...Object.keys(METHODS).filter((name) => name !== "given" || value?.given)),
    objective: oneOf(...Object.keys(OBJECTIVES)),
    watch: oneOf(...Object.keys(WATCHES)),
    renews: oneOf(...Object.keys(RENEWS)),
    experts: listOf(object({
      ...texts("name", "weight", "low", "mode", "high", "period", "b10", "shape"),
      kind: oneOf(...Object.keys(KINDS)),
      odds: oneOf(...Object.keys(ODDS)),
      counts: listOf(text),
      points: listOf(object(texts("share", "age"))),
    })),
    records: orNull(
      object({ ...origin, group: text, notes: listOf(text), groups: listOf(object({ name: text, records })) }),
    ),
    leftOut: listOf(object({ age: number, failed: flag })),
    given: orNull(object({ ...origin, fields: object({}) })),
    logged: orNull(object({ preventive: orNull(number), failure: orNull(number) })),
  })(value, path);

export const nameOfType = (type) => type.name.trim() || "Unnamed part";

export const isLife = ({ age, failed }, records, row) =>
  Boolean(records.failed[row]) === failed && Math.abs(records.age[row] - age) <= 1e-9 * age;

/** The records of the chosen component, in the type's unit where they can be; or undefined. */
export function allRecords({ records, unit }) {
  const chosen = records?.groups.find((group) => group.name === records.group);
  return chosen && rescaled(chosen.records, factorOf(records, unit) || 1);
}

/** Those that the plan rests on. A life is left out by its age, so that it stays out of the next export too. */
export function chosenRecords(type) {
  const records = allRecords(type);
  if (!records || !type.leftOut.length) return records;
  const kept = records.age.map((_, row) => !type.leftOut.some((life) => isLife(life, records, row)));
  const some = (column) => (Array.isArray(column) ? column.filter((_, row) => kept[row]) : column);
  return Object.fromEntries(Object.entries(records).map(([name, column]) => [name, some(column)]));
}

/** How many lives ended in a failure, and how many did not. */
export function tally({ failed, count } = { failed: [] }) {
  const units = (wanted) =>
    failed.reduce((sum, each, row) => sum + (Boolean(each) === wanted ? (count?.[row] ?? 1) : 0), 0);
  return [units(true), units(false)];
}

/** Give the type another unit, with every age times `factor`. */
export function convertType(type, unit, factor) {
  type.unit = unit;
  convertTyped(type, ["currentInterval", "currentAge", "scale", "warningTime", "leadTime"], factor);
  convertTyped(type, ["hiddenLoss"], 1 / factor);
  for (const expert of type.experts) {
    convertTyped(expert, ["low", "mode", "high", "period", "b10"], factor);
    for (const point of expert.points) convertTyped(point, ["age"], factor);
  }
  for (const life of type.leftOut) life.age *= factor;
  for (const held of [type.records, type.given]) convertLoaded(held, factor);
}
