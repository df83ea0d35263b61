// Planning a plant's types. Each plan is remembered, so an edit plans only that type and those that learn from it.

import { ApiError, post } from "../core/api.js";
import { Reading } from "../core/form.js";
import { plainWords } from "../core/notes.js";
import { factorOf } from "../core/units.js";
import { inspectionOf, readInspection } from "../part/inspection.js";
import { answering, faultOf, hasCostFrom, lacksEvidence, readDiscount, readPlan } from "../part/request.js";
import { assetRows, todayOf } from "./study.js";

const ROUTE = "fleet/plan";
const AT_ONCE = 40;
const UNNAMED = /^(Expert \d+)?$/;

/** Why the assets cannot be planned, if they cannot. */
export function assetsFault({ assets, history, list, unit }) {
  if (history.unread || list.unread) return "The export has not been read yet. Settle its questions under History.";
  if (!assets) return "Load an export under History.";
  if (!assets.columns.id.length) {
    return "No part in the export is still in service. Under History, add a list of those that are.";
  }
  return Number.isNaN(factorOf(assets, unit))
    ? `The assets' ages are in ${assets.unit}, and the study is in ${unit}. Change one of them.`
    : null;
}

/** The fields of a fleet request that give these rows of the assets, and the day. */
export function fleetOf(plant, rows) {
  if (assetsFault(plant)) return { assets: { id: [], type: [] } };
  const [factor, reading, today] = [factorOf(plant.assets, plant.unit), new Reading(), todayOf(plant)];
  const column = (name, values) =>
    rows.map((row) => (["age", "scale"].includes(name) ? values[row] && values[row] * factor : values[row]));
  const assets = Object.fromEntries(
    Object.entries(plant.assets.columns).map(([name, values]) => [name, values && column(name, values)]),
  );
  const usage = !plant.assets.dated && today && reading.share(plant, "usage", "", { all: true });
  if (usage) assets.usage = rows.map(() => usage);
  const period = reading.number(plant, "period", "", { optional: true });
  return { assets, period, ...(today && { as_of: today, unit: plant.unit }) };
}

const namesOf = (
  type,
) => (type.method === "given"
  ? []
  : answering(type).map(({ name }) => name.trim()).filter((name) => !UNNAMED.test(name)));

/** The types that learn from each other: those of a family and, once a name answers for two, all that have experts. */
export function learners(plant) {
  const types = plant.types.filter(({ unit }) => unit === plant.unit);
  const names = types.flatMap((type) => [...new Set(namesOf(type))]);
  const experts = new Set(names).size < names.length;
  return { experts, types: new Set(types.filter((type) => type.family.trim() || (experts && answering(type).length))) };
}

/** What is known of a type before it is planned: its request, or the `fault` that keeps it from having one. */
function entryOf(plant, type, learns) {
  const reading = new Reading();
  const request = readPlan(reading, type, plant);
  const inspecting = readInspection(reading, type, request);
  const costless = hasCostFrom(type, plant, null);
  const fault = lacksEvidence(type)
    ? "Give records or an expert's answer."
    : costless
    ? "Give its costs."
    : !reading.ok
    ? "Complete its marked fields."
    : faultOf(type);
  const sent = {
    ...request,
    name: type.key,
    family: learns ? type.family.trim().toLowerCase() || undefined : undefined,
  };
  if (type.method !== "given") {
    sent.experts &&= sent.experts.map((each) => (UNNAMED.test(each.name) ? { ...each, name: undefined } : each));
  }
  return { type, sent, inspecting, fault, rows: assetsFault(plant) ? [] : assetRows(plant).get(type.key) ?? [] };
}

function requestFor(plant, entries, rows, learnExperts) {
  const request = { types: entries.map(({ sent }) => sent), ...fleetOf(plant, rows), learn_experts: learnExperts };
  return { ...request, add_assets_to_records: Boolean(plant.assets?.counted) };
}

const remembered = new WeakMap();

/**
 * A plant's plans as they stand, and `complete` to make those that are missing. Each of the `entries` gains its `plan`
 * or its `errors`, the `columns` of its assets' plans from row `first` on, and its `inspection`.
 */
export function planning(plant) {
  const learning = learners(plant);
  const entries = plant.types.map((type) => entryOf(plant, type, learning.types.has(type)));
  const ready = entries.filter(({ fault }) => !fault);
  const together = ready.filter(({ type }) => learning.types.has(type));
  const untyped = { rows: assetsFault(plant) ? [] : assetRows(plant).get(null) ?? [] };
  const group = (members, learnExperts = false) => {
    const request = requestFor(plant, members, members.flatMap(({ rows }) => rows), learnExperts);
    return { members, request };
  };
  const groups = ready.filter((entry) => !together.includes(entry)).map((entry) => ({
    ...group([entry]),
    alone: true,
  }));
  if (together.length) groups.push(group(together, learning.experts));
  if (untyped.rows.length) {
    const terms = { policy: plant.policy, discount_rate: readDiscount(new Reading(), plant, plant.unit) };
    groups.push({ members: [untyped], request: { ...fleetOf(plant, untyped.rows), ...terms } });
  }
  const known = remembered.get(plant) ?? new Map();
  for (const each of groups) each.key = JSON.stringify(each.request);
  const answers = new Map(groups.filter(({ key }) => known.has(key)).map(({ key }) => [key, known.get(key)]));
  remembered.set(plant, answers);

  /** Give each member its share of a result, in which its type and its first asset have these places. */
  function share({ members }, { result, place, first }) {
    for (const entry of members) {
      const within = `/types/${place}`;
      const own = result.errors.filter(({ pointer }) => `${pointer}/`.startsWith(`${within}/`));
      const plan = entry.type && result.types[place++];
      Object.assign(entry, { done: true, columns: result.assets, first, experts: result.experts });
      entry.plan = plan?.recommendation ? plan : null;
      entry.errors = own.map((error) => ({ ...error, pointer: error.pointer.slice(within.length) }));
      if (own.length) entry.fault = plainWords(own[0].detail);
      entry.warnings = result.warnings;
      first += entry.rows.length;
    }
  }
  for (const each of groups) if (answers.has(each.key)) share(each, answers.get(each.key));

  async function send(batch, signal, onProgress) {
    const members = batch.flatMap((each) => each.members);
    const result = await post(ROUTE, batch.length > 1 ? group(members).request : batch[0].request, {
      signal,
      onProgress,
    });
    let [place, first] = [0, 0];
    for (const each of batch) {
      answers.set(each.key, { result, place, first });
      share(each, answers.get(each.key));
      place += each.members.length;
      first += each.members.reduce((sum, { rows }) => sum + rows.length, 0);
    }
  }

  /** With `only`, just what that type needs. `onProgress` gets the share done, and `onSome` is told of new plans. */
  async function complete({ signal, only, onProgress, onSome }) {
    const wanted = groups.filter(({ key, members }) =>
      !answers.has(key) && (!only || members.some(({ type }) => type === only))
    );
    const batches = wanted.filter(({ alone }) => !alone).map((each) => [each]);
    for (const rest = wanted.filter(({ alone }) => alone); rest.length;) batches.push(rest.splice(0, AT_ONCE));
    const size = (batch) => batch.reduce((sum, { members }) => sum + members.length, 0);
    let done = 0;
    for (const batch of batches) {
      await send(batch, signal, (part) => onProgress?.((done + part * size(batch)) / size(wanted)));
      done += size(batch);
      if (done < size(wanted)) [onProgress, onSome].forEach((tell) => tell?.(done / size(wanted)));
    }
    for (const entry of only ? [] : entries.filter(({ plan, inspecting }) => plan && inspecting)) {
      entry.inspection = await inspectionOf(entry.inspecting, entry.plan, signal).catch((error) => {
        if (!(error instanceof ApiError) || error.status !== 422) throw error;
        Object.assign(entry, { plan: null, fault: plainWords(error.errors[0].detail) });
      });
    }
    signal.throwIfAborted();
  }

  const requestOf = (type) => groups.find(({ members }) => members.some((entry) => entry.type === type))?.request;
  return { entries, untyped, complete, requestOf };
}

const FIGURES = ["decision", "interval", "due_in", "due_date", "failure_probability", "risk", "cost_rate"];

/** A row for each of the plant's assets, with its plan. A part that is to be inspected is never due. */
export function assetPlans(plant, { entries, untyped }) {
  const { assets } = fleetOf(plant, [...plant.assets.columns.id.keys()]);
  const plans = assets.id.map((id, row) => ({
    row,
    id,
    key: assets.type?.[row] ?? null,
    age: assets.age?.[row] ?? null,
    usage: assets.usage?.[row] ?? 1,
    decision: "error",
  }));
  for (const entry of [...entries, untyped]) {
    entry.rows.forEach((row, place) => {
      const plan = Object.assign(plans[row], { entry });
      if (entry.inspection?.chosen) plan.decision = "inspect";
      else if (entry.plan || (entry.done && !entry.type)) {
        for (const name of FIGURES) plan[name] = entry.columns[name]?.[entry.first + place] ?? null;
      }
    });
  }
  return plans;
}
