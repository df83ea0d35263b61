// What changes in a plant when an export, a list of assets or a request is loaded. Nothing that was typed is touched.

import { realToday } from "../core/dates.js";
import { importNotes } from "../core/import-notes.js";
import { asTyped } from "../core/numbers.js";
import { listOf, number, object, oneOf, orNull, text, Unreadable } from "../core/shape.js";
import { POLICIES, unitFactor, UNITS } from "../core/terms.js";
import { convertType, newType, shape as typeShape } from "../part/study.js";
import { assetColumns, assetRows, blank, EXAMPLE, example, freeKey } from "./study.js";

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** The example gives way to the first real file, but for any of its types that someone has made their own. */
export function leaveExample(plant) {
  if (plant.assets?.source !== EXAMPLE) return;
  const [invented, fresh] = [example(), blank()];
  const types = plant.types.filter((type) => !invented.types.some((each) => same(each, type)));
  for (const key of ["name", "unit", "horizon", "period"]) if (plant[key] === invented[key]) plant[key] = fresh[key];
  if (plant.unit === fresh.unit) Object.assign(plant, { horizon: fresh.horizon, period: fresh.period });
  Object.assign(plant, { types, assets: null });
}

/** Whether nothing about a type would be lost with it that the next export would not bring again. */
const isBare = (type) =>
  (!type.records || type.records.exported) &&
  same({ ...type, records: null, logged: null }, newType(type.key, { unit: type.unit, currency: type.currency }));

/** Drop the bare types that have neither records nor assets. */
function dropUnused(plant) {
  plant.types = plant.types.filter((type) => !isBare(type) || type.records || assetRows(plant).has(type.key));
}

/** Have a type for each of these keys, in the plant's unit. One whose unit cannot be converted steps aside. */
function provide(plant, keys) {
  const known = new Map(plant.types.map((type) => [type.key, type]));
  for (const key of new Set(keys)) {
    const [type, { unit, currency }] = [known.get(key), plant];
    const factor = type && unitFactor(type.unit, unit);
    if (factor) convertType(Object.assign(type, { currency }), unit, factor);
    else if (key !== null) {
      if (type) type.key = freeKey(plant);
      plant.types.push(newType(key, { unit, currency }));
    }
  }
}

/** Ages in cycles or km cannot be converted, so a plant with no other data takes their unit. */
function takeUnit(plant, { unit }) {
  const empty = !plant.assets && !plant.types.some((type) => type.records?.exported);
  if (!empty || !(unit in UNITS) || !Number.isNaN(unitFactor(unit, plant.unit))) return;
  Object.assign(plant, { unit, horizon: "", period: "" });
}

function assetsOf(result, source, held, listed) {
  const { unit, as_of: asOf } = result.reading;
  const origin = { source, unit, scale: held.scale ?? 1, notes: importNotes(result) };
  return { ...origin, asOf: asOf ?? realToday(), dated: Boolean(asOf), listed, columns: result.assets };
}

export function loadHistory(plant, result, source) {
  takeUnit(plant, result.reading);
  const assets = assetsOf(result, source, plant.history, false);
  const groups = new Map(result.groups.map(({ name, records }) => [name, records]));
  plant.history.notes = assets.notes;
  if (!plant.assets?.listed) plant.assets = assets;
  provide(plant, [...groups.keys(), ...assetRows(plant).keys()]);
  const [{ unit, scale }, costs] = [assets, new Map(result.reading.costs.map((each) => [each.name, each]))];
  for (const type of plant.types.filter(({ key, records }) => groups.has(key) || records?.exported)) {
    const records = groups.get(type.key);
    if (type.records && !type.records.exported) type.ownRecords = type.records;
    type.records = records
      ? { source, unit, scale, exported: true, group: "", notes: [], groups: [{ name: "", records }] }
      : type.ownRecords ?? null;
    type.logged = costs.get(type.key) ?? null;
  }
  dropUnused(plant);
}

/** A history with no part in service lacks its survivors, so the list's parts then count as records too. */
export function loadList(plant, result, source) {
  takeUnit(plant, result.reading);
  const before = plant.assets;
  const counted = before?.listed ? before.counted : !before?.columns.id.length;
  plant.assets = { ...assetsOf(result, source, plant.list, true), counted: Boolean(counted) };
  provide(plant, assetRows(plant).keys());
  dropUnused(plant);
}

const REQUEST = {
  assets: assetColumns,
  types: orNull(listOf(object({ name: text }))),
  policy: orNull(oneOf(...Object.keys(POLICIES))),
  discount_rate: orNull(number),
  horizon: orNull(number),
  period: orNull(number),
  unit: orNull(oneOf(...Object.keys(UNITS))),
  as_of: orNull(text),
};

/** A plant from the body of a request to /v1/fleet/plan. */
export function plantOfRequest(request, source, { unit: usual, currency }) {
  if (request?.format === "wearcast-study") {
    throw new Unreadable("It is a whole study. Use Open, at the top of the page.");
  }
  object(REQUEST)(request, "");
  const unknown = Object.keys(request).find((name) => !Object.hasOwn(REQUEST, name));
  if (unknown) throw new Unreadable(`The page cannot show a request's “${unknown}”.`);
  const unit = request.unit ?? usual;
  const plant = {
    ...blank(),
    unit,
    currency,
    assets: {
      source,
      unit: null,
      asOf: request.as_of ?? realToday(),
      dated: false,
      listed: false,
      notes: [],
      columns: request.assets,
    },
    types: (request.types ?? []).map((type) => givenType(type, { source, unit: null }, { unit, currency })),
    policy: request.policy ?? "age",
    horizon: asTyped(request.horizon),
    period: asTyped(request.period),
    givenDiscountRate: request.discount_rate || null,
  };
  provide(plant, assetRows(plant).keys());
  return plant;
}

/** Whatever the page cannot edit or show goes back to the service as it came, and is judged there. */
function givenType({ name, costs, ...fields }, origin, terms) {
  const cost = (value) => (typeof value === "number" ? asTyped(value) : "");
  const [preventive, failure] = [cost(costs?.preventive), cost(costs?.failure)];
  const type = newType(name, { ...terms, preventive, failure, method: "given", given: { ...origin, fields } });
  const { records, ...rest } = fields;
  if (!records || fields.lifetime) return type;
  const apart = {
    ...type,
    given: { ...origin, fields: rest },
    records: { ...origin, group: "", notes: [], groups: [{ name: "", records }] },
  };
  try {
    typeShape(apart, "");
    return apart;
  } catch (error) {
    if (error instanceof Unreadable) return type;
    throw error;
  }
}
