// What a study holds of a fleet. Typed numbers are kept as they were typed, and loaded ones as the API takes them.

import { flag, listOf, number, object, oneOf, orNull, text, texts, Unreadable } from "../core/shape.js";
import { POLICIES, UNITS } from "../core/terms.js";

export const EXAMPLE = "the example";
export const SOURCES = {
  asset_list: "A list of the parts in service",
  history: "Work orders, or a table of past lives",
  request: "An API request, as a JSON file",
};
export const LIVES = { three_point: "Three ages", weibull: "A Weibull" };
export const NUMBER_COLUMNS = ["age", "shape", "scale", "preventive_cost", "failure_cost"];

/** A type keeps every kind of estimate, so that switching between them loses none. */
export const newType = (name, fields = {}) => ({
  name,
  preventive: "",
  failure: "",
  kind: "three_point",
  low: "",
  mode: "",
  high: "",
  shape: "",
  scale: "",
  given: null,
  records: null,
  ...fields,
});

export const blank = () => ({
  name: "",
  unit: "months",
  currency: "€",
  loading: "asset_list",
  list: { pasted: "" },
  history: { pasted: "" },
  unread: false,
  assets: null,
  types: [],
  policy: "age",
  horizon: "12",
  period: "1",
  discount: "",
  givenDiscountRate: null,
});

export const example = () => ({
  ...blank(),
  name: "Mixing hall (an invented example)",
  horizon: "24",
  period: "3",
  assets: {
    source: EXAMPLE,
    unit: null,
    notes: [],
    columns: {
      id: [1, 1, 1, 2, 2, 2, 3, 3, 4, 4].map((place) => `Mixer ${place}`),
      type: [
        "Agitator seal",
        "Drive belt",
        "Control card",
        "Agitator seal",
        "Drive belt",
        "Control card",
        "Agitator seal",
        "Drive belt",
        "Agitator seal",
        "Drive belt",
      ],
      age: [4, 2, 31, 19, 5, 8, 7, 11, 1, 0.5],
    },
  },
  types: [
    newType("Agitator seal", { preventive: "900", failure: "7500", low: "14", mode: "20", high: "30" }),
    newType("Drive belt", { preventive: "120", failure: "800", low: "9", mode: "14", high: "19" }),
    newType("Control card", { preventive: "400", failure: "1500", kind: "weibull", shape: "1", scale: "90" }),
  ],
});

const assetId = (value, path) => Number.isInteger(value) || text(value, path);

export function assetColumns(columns, path) {
  const numbers = Object.fromEntries(NUMBER_COLUMNS.map((name) => [name, orNull(listOf(orNull(number)))]));
  object({ id: listOf(assetId), type: orNull(listOf(orNull(text))), ...numbers })(columns, path);
  const uneven = ["type", ...NUMBER_COLUMNS].find((name) =>
    columns[name] && columns[name].length !== columns.id.length
  );
  if (uneven) throw new Unreadable(`${path}/${uneven} should be as long as ${path}/id.`);
}

const origin = { source: text, unit: orNull(text) };

function type(value, path) {
  object({
    ...texts("name", "preventive", "failure", "low", "mode", "high", "shape", "scale"),
    kind: oneOf(...Object.keys(LIVES), ...(value?.given ? ["given"] : [])),
    given: orNull(object({ ...origin, fields: object({}) })),
    records: orNull(object({ ...origin, columns: object({ age: listOf(number), failed: listOf(() => {}) }) })),
  })(value, path);
}

export const shape = object({
  ...texts("name", "currency", "horizon", "period", "discount"),
  unit: oneOf(...Object.keys(UNITS)),
  policy: oneOf(...Object.keys(POLICIES)),
  loading: oneOf(...Object.keys(SOURCES)),
  list: object(texts("pasted")),
  history: object(texts("pasted")),
  unread: flag,
  givenDiscountRate: orNull(number),
  assets: orNull(object({ ...origin, notes: listOf(text), columns: assetColumns })),
  types: listOf(type),
});

const tallies = new WeakMap();

/** How many assets each type has. Those with a Weibull of their own are under null. */
export function assetCounts({ assets }) {
  if (!assets) return new Map();
  if (!tallies.has(assets)) {
    const counts = new Map();
    for (const name of assets.columns.type ?? assets.columns.id.map(() => null)) {
      counts.set(name, (counts.get(name) ?? 0) + 1);
    }
    tallies.set(assets, counts);
  }
  return tallies.get(assets);
}

/** The others are kept for what was typed in them, and neither shown nor sent. */
export const typesInUse = (fleet) => fleet.types.filter(({ name }) => assetCounts(fleet).has(name));
