// From what was typed and loaded to a request for /v1/fleet/plan.

import { Reading } from "../core/form.js";
import { IN_A_YEAR, rescaled, unitFactor } from "../core/terms.js";
import { typesInUse } from "./study.js";

const mismatch = (what, held, unit) =>
  held && Number.isNaN(unitFactor(held.unit, unit))
    ? `${what} are in ${held.unit}, and the study is in ${unit}. Change one of them.`
    : null;

/** Why no plan can be made yet, if the assets are the reason. */
export function assetsFault({ assets, unread, unit }) {
  if (unread) return "The table in step 1 has not been read yet.";
  if (!assets) return "Load the assets in step 1.";
  if (!assets.columns.id.length) {
    return "No part in this table is still in service. Load a list of those that are: the types keep their records.";
  }
  return mismatch("The assets' ages", assets, unit);
}

/** A stated lifetime is not updated by records. */
export const usesRecords = (type) =>
  Boolean(type.records) && (type.kind === "three_point" || (type.kind === "given" && !type.given.fields.lifetime));

/** A copy with the named ages, or lists of them, in another unit. */
function scaled(holder, names, factor) {
  if (factor === 1) return holder;
  const scale = (value) => (Array.isArray(value) ? value.map(scale) : value && value * factor);
  return { ...holder, ...Object.fromEntries(names.map((name) => [name, scale(holder[name])])) };
}

function readLife(reading, numbers, type, unit, at) {
  if (type.kind === "weibull") {
    return { lifetime: { kind: "weibull", ...numbers(["shape", "scale"], `${at}/lifetime`) } };
  }
  if (type.kind === "three_point") {
    reading.place(type, "mode", `${at}/experts`);
    return { experts: [{ kind: "three_point", ...numbers(["low", "mode", "high"], `${at}/experts/0`) }] };
  }
  const { fields } = type.given;
  const factor = unitFactor(type.given.unit, unit);
  return factor === 1
    ? fields
    : { ...fields, experts: fields.experts?.map((expert) => scaled(expert, ["low", "mode", "high", "edges"], factor)) };
}

/**
 * Each type has a reading of its own, so that it can be at fault alone.
 * One with a `fault` is sent as just its name.
 */
export function readType(type, unit, index) {
  const [reading, at, { name }] = [new Reading(), `/types/${index}`, type];
  // A type that nobody has begun on is not marked all over.
  const untouched = type.kind !== "given" &&
    !["preventive", "failure", "low", "mode", "high", "shape", "scale"].some((key) => type[key].trim());
  const numbers = (keys, within) =>
    Object.fromEntries(
      keys.map((key) => [key, reading.number(type, key, `${within}/${key}`, { optional: untouched })]),
    );
  const costs = numbers(["preventive", "failure"], `${at}/costs`);
  reading.place(type, "failure", `${at}/costs`);
  const life = readLife(reading, numbers, type, unit, at);
  const records = usesRecords(type) && type.records;
  const fault = untouched
    ? "Give its costs and life."
    : !reading.ok
    ? "Complete the marked fields."
    : (mismatch("The records", records, unit) ??
      mismatch("The experts' answers", type.kind === "given" && type.given, unit));
  const sent = fault
    ? { name }
    : { ...life, name, costs, ...(records && { records: rescaled(records.columns, unitFactor(records.unit, unit)) }) };
  return { reading, fault, sent };
}

export function readOutlook(reading, fleet) {
  const yearly = reading.number(fleet, "discount", "/discount_rate", { optional: true, zero: true });
  if (yearly && !IN_A_YEAR[fleet.unit]) {
    reading.refuse(fleet, "discount", `A yearly rate needs a unit of time, not ${fleet.unit}. Clear it.`);
  }
  return {
    policy: fleet.policy,
    discount_rate: yearly === undefined
      ? (fleet.givenDiscountRate ?? undefined)
      : yearly && Math.log1p(yearly / 100) / IN_A_YEAR[fleet.unit],
    horizon: reading.number(fleet, "horizon", "/horizon", { optional: true }),
    period: reading.number(fleet, "period", "/period", { optional: true }),
  };
}

/** The request, and why each of its types is not ready, if it is not. */
export function readFleet(reading, fleet) {
  const types = typesInUse(fleet).map((type, index) => readType(type, fleet.unit, index));
  const assets = scaled(fleet.assets.columns, ["age", "scale"], unitFactor(fleet.assets.unit, fleet.unit));
  const request = {
    ...(types.length > 0 && { types: types.map(({ sent }) => sent) }),
    assets,
    ...readOutlook(reading, fleet),
  };
  return { request, faults: types.map(({ fault }) => fault) };
}
