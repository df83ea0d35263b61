// What changes in the study when assets are loaded, from each kind of source.

import { importNotes } from "../core/import-notes.js";
import { listOf, number, object, oneOf, orNull, text, Unreadable } from "../core/shape.js";
import { POLICIES } from "../core/terms.js";
import { assetColumns, assetCounts, blank, EXAMPLE, newType, shape } from "./study.js";

/** A number as someone would type it. A fourth decimal keeps 1.125 from looking like thousands. */
export const asTyped = (value) => (value == null ? "" : String(value).replace(/^[1-9]\d{0,2}\.\d{3}$/, "$&0"));

const isExample = (fleet) => fleet.assets?.source === EXAMPLE;

/** The example's invented figures must never pass to a real type of the same name. */
const ownTypes = (fleet) => (isExample(fleet) ? [] : fleet.types);

const untouched = (type) => JSON.stringify(type) === JSON.stringify(newType(type.name));

function withAssets(fleet, assets, types) {
  const named = new Map(types.filter((type) => !untouched(type)).map((type) => [type.name, { ...type }]));
  for (const name of assetCounts({ assets }).keys()) {
    if (name !== null && !named.has(name)) named.set(name, newType(name));
  }
  return {
    assets,
    types: [...named.values()],
    name: isExample(fleet) && fleet.name.includes("invented") ? "" : fleet.name,
  };
}

const assetsOf = (result, source) => ({
  source,
  unit: result.reading.unit,
  notes: importNotes(result),
  columns: result.assets,
});

/** Types keep their figures and records, so a register can follow a history. */
export const fromList = (fleet, result, source) => withAssets(fleet, assetsOf(result, source), ownTypes(fleet));

export function fromHistory(fleet, result, source) {
  const { unit } = result.reading;
  const types = new Map(ownTypes(fleet).map((type) => [type.name, { ...type, records: null }]));
  for (const { name, records } of result.groups) {
    types.set(name, { ...(types.get(name) ?? newType(name)), records: { source, unit, columns: records } });
  }
  return withAssets(fleet, assetsOf(result, source), [...types.values()]);
}

const REQUEST = {
  assets: assetColumns,
  types: orNull(listOf(object({ name: text }))),
  policy: orNull(oneOf(...Object.keys(POLICIES))),
  discount_rate: orNull(number),
  horizon: orNull(number),
  period: orNull(number),
};

export function fromRequest(fleet, content, source) {
  let request;
  try {
    request = JSON.parse(content);
  } catch {
    throw new Unreadable("It is not JSON, or it was cut short.");
  }
  if (request?.format === "wearcast-study") {
    throw new Unreadable("It is a whole study. Use Open, at the top of the page.");
  }
  object(REQUEST)(request, "");
  const unknown = Object.keys(request).find((name) => !Object.hasOwn(REQUEST, name));
  if (unknown) throw new Unreadable(`A fleet request has no field “${unknown}”.`);
  const types = (request.types ?? []).map((type) => givenType(type, source));
  if (new Set(types.map(({ name }) => name)).size < types.length) {
    throw new Unreadable("Two of its types have the same name.");
  }
  return {
    ...withAssets(fleet, { source, unit: null, notes: [], columns: request.assets }, types),
    policy: request.policy ?? "age",
    horizon: asTyped(request.horizon),
    period: asTyped(request.period),
    discount: "",
    givenDiscountRate: request.discount_rate || null,
  };
}

/** Whatever the page cannot edit or show goes back to the service as it came, and is judged there. */
function givenType({ name, costs, ...fields }, source) {
  const cost = (value) => (typeof value === "number" ? asTyped(value) : "");
  const type = newType(name, {
    preventive: cost(costs?.preventive),
    failure: cost(costs?.failure),
    kind: "given",
    given: { source, unit: null, fields },
  });
  const { records, ...rest } = fields;
  if (!records || fields.lifetime) return type;
  const apart = { ...type, given: { ...type.given, fields: rest }, records: { source, unit: null, columns: records } };
  try {
    shape({ ...blank(), types: [apart] }, "");
    return apart;
  } catch (error) {
    if (error instanceof Unreadable) return type;
    throw error;
  }
}
