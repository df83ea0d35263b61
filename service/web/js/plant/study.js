// What a study holds of a plant. Typed numbers are kept as they were typed, and loaded ones as the API takes them.

import { isDay, realToday } from "../core/dates.js";
import { blankSource, sourceFields } from "../core/importer.js";
import { flag, listOf, number, object, oneOf, orNull, text, texts, Unreadable } from "../core/shape.js";
import { IN_A_YEAR, POLICIES, UNITS } from "../core/terms.js";
import { convertLoaded, convertTyped } from "../core/units.js";
import * as part from "../part/study.js";

export const EXAMPLE = "the example";
export const NUMBER_COLUMNS = ["age", "shape", "scale", "preventive_cost", "failure_cost", "usage"];

export const newStop = (name) => ({ name, date: "", time: "", setupCost: "", hours: "", budget: "" });

/** `preventive` and `failure` are the costs of the types that have none. `before` is the plan of the last export. */
export const blank = () => ({
  name: "",
  unit: "days",
  currency: "€",
  history: blankSource(),
  list: blankSource(),
  assets: null,
  usage: "",
  types: [],
  preventive: "",
  failure: "",
  policy: "age",
  discount: "",
  givenDiscountRate: null,
  horizon: "90",
  period: "30",
  serviceLevel: "95",
  stops: [],
  before: null,
});

export function example() {
  const type = (name, fields) => part.newType(`${name} (invented)`, { unit: "months", ...fields });
  const expert = (low, mode, high) => [part.newExpert("Expert 1", { low, mode, high })];
  const types = [
    part.example(),
    type("Drive belt", { preventive: "120", failure: "800", experts: expert("9", "14", "19") }),
    type("Control card", { preventive: "400", failure: "1500", method: "known", shape: "1", scale: "90" }),
  ];
  const columns = {
    id: [1, 1, 1, 2, 2, 2, 3, 3, 4, 4].map((place) => `Pump ${place}`),
    type: [0, 1, 2, 0, 1, 2, 0, 1, 0, 1].map((place) => types[place].key),
    age: [4, 2, 31, 9, 5, 8, 6, 11, 1, 0.5],
  };
  const assets = { source: EXAMPLE, unit: null, asOf: "", dated: false, listed: false, notes: [], columns };
  return {
    ...blank(),
    name: "Pump house (an invented example)",
    unit: "months",
    horizon: "6",
    period: "1",
    assets,
    types,
  };
}

const assetId = (value, path) => Number.isInteger(value) || text(value, path);
const day = (
  value,
  path,
) => (text(value, path), oneOf(true)(!value || isDay(value), `${path}, as a day such as 2024-07-19,`));

export function assetColumns(columns, path) {
  const numbers = Object.fromEntries(NUMBER_COLUMNS.map((name) => [name, orNull(listOf(orNull(number)))]));
  object({ id: listOf(assetId), type: orNull(listOf(orNull(text))), ...numbers })(columns, path);
  const uneven = ["type", ...NUMBER_COLUMNS].find((name) =>
    columns[name] && columns[name].length !== columns.id.length
  );
  if (uneven) throw new Unreadable(`${path}/${uneven} should be as long as ${path}/id.`);
}

export function shape(plant, path) {
  object({
    ...texts("name", "currency", "usage", "preventive", "failure", "discount", "horizon", "period", "serviceLevel"),
    unit: oneOf(...Object.keys(UNITS)),
    policy: oneOf(...Object.keys(POLICIES)),
    history: object(sourceFields),
    list: object(sourceFields),
    givenDiscountRate: orNull(number),
    assets: orNull(object({
      source: text,
      unit: orNull(text),
      scale: orNull(number),
      asOf: day,
      dated: flag,
      listed: flag,
      notes: listOf(text),
      columns: assetColumns,
    })),
    types: listOf(part.shape),
    stops: listOf(object(texts("name", "date", "time", "setupCost", "hours", "budget"))),
    before: orNull(object({
      asOf: day,
      types: listOf(object({ ...texts("key", "advice"), failures: number })),
      assets: object({
        id: listOf(assetId),
        type: listOf(orNull(text)),
        age: listOf(orNull(number)),
        overdue: listOf(flag),
      }),
    })),
  })(plant, path);
  if (new Set(plant.types.map(({ key }) => key)).size < plant.types.length) {
    throw new Unreadable(`Two of ${path}/types have the same key.`);
  }
}

/** A key for a type that no export has named. */
export function freeKey({ types }) {
  let number = 1;
  while (types.some(({ key }) => key === `own ${number}`)) number++;
  return `own ${number}`;
}

/** Add an unnamed type with one blank expert, and return it. */
export function addType(plant) {
  const { unit, currency } = plant;
  const type = part.newType(freeKey(plant), { name: "", unit, currency, experts: [part.newExpert("Expert 1")] });
  plant.types.push(type);
  return type;
}

const rowsByType = new WeakMap();

/** The rows of each type's assets, by its key. Those with a Weibull of their own are under null. */
export function assetRows({ assets }) {
  if (!assets) return new Map();
  if (!rowsByType.has(assets.columns)) {
    const rows = new Map();
    assets.columns.id.forEach((_, row) => {
      const key = assets.columns.type?.[row] ?? null;
      (rows.get(key) ?? rows.set(key, []).get(key)).push(row);
    });
    rowsByType.set(assets.columns, rows);
  }
  return rowsByType.get(assets.columns);
}

/** Whether a type shares the plant's unit and currency. One with no assets and no export may have its own. */
export const belongs = (plant, type) => assetRows(plant).has(type.key) || Boolean(type.records?.exported);

/** The day that the ages count to, or null where they are in no unit of time. */
export const todayOf = ({ assets, unit }) => (IN_A_YEAR[unit] ? assets?.asOf || realToday() : null);

/** Give the plant another unit, with every age and time times `factor`. */
export function convertPlant(plant, unit, factor) {
  for (const type of plant.types.filter((each) => each.unit === plant.unit)) part.convertType(type, unit, factor);
  plant.unit = unit;
  convertTyped(plant, ["horizon", "period"], factor);
  for (const stop of plant.stops) convertTyped(stop, ["time"], factor);
  for (const held of [plant.assets, plant.history, plant.list]) convertLoaded(held, factor);
  plant.givenDiscountRate &&= plant.givenDiscountRate / factor;
  if (plant.before) plant.before.assets.age = plant.before.assets.age.map((age) => age && age * factor);
}

export function setCurrency(plant, currency) {
  for (const type of plant.types.filter((each) => belongs(plant, each))) type.currency = currency;
  plant.currency = currency;
}
