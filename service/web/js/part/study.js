// What a study holds of one part. Numbers are kept as they were typed.

import { flag, listOf, number, object, oneOf, orNull, text, texts } from "../core/shape.js";
import { POLICIES, rescaled, unitFactor, UNITS } from "../core/terms.js";

export const METHODS = {
  auto: "Best in trials (recommended)",
  parametric: "One Weibull",
  dirichlet_process: "No assumed shape",
};
export const ODDS = { 20: "1 in 20", 10: "1 in 10", 5: "1 in 5", 4: "1 in 4" };

/** An expert keeps both kinds of answer, so that switching between them loses neither. */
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
  ...answer,
});

export const blank = () => ({
  name: "",
  unit: "months",
  currency: "€",
  experts: [newExpert("Expert 1")],
  records: null,
  pasted: "",
  unread: false,
  preventive: "",
  failure: "",
  policy: "age",
  currentInterval: "",
  currentAge: "",
  discount: "",
  method: "auto",
});

export const example = () => ({
  ...blank(),
  name: "Pump seal (an invented example)",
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
  failed: listOf(flag),
  count: orNull(listOf(number)),
  entry_age: someAges,
  last_ok_age: someAges,
});

export const shape = object({
  ...texts("name", "currency", "pasted", "preventive", "failure", "currentInterval", "currentAge", "discount"),
  unread: flag,
  unit: oneOf(...Object.keys(UNITS)),
  policy: oneOf(...Object.keys(POLICIES)),
  method: oneOf(...Object.keys(METHODS)),
  experts: listOf(object({
    ...texts("name", "weight", "low", "mode", "high", "period"),
    kind: oneOf("three_point", "histogram"),
    odds: oneOf(...Object.keys(ODDS)),
    counts: listOf(text),
  })),
  records: orNull(
    object({
      ...texts("source", "group"),
      unit: orNull(text),
      notes: listOf(text),
      groups: listOf(object({ name: text, records })),
    }),
  ),
});

/** The records of the chosen component, in the study's unit where they can be; or undefined. */
export function chosenRecords({ records, unit }) {
  const chosen = records?.groups.find((group) => group.name === records.group);
  return chosen && rescaled(chosen.records, unitFactor(records.unit, unit) || 1);
}
