// What a new export has changed.

import { daysBetween, spokenDay } from "../core/dates.js";
import { button, columnsOf, h, section, table } from "../core/dom.js";
import { counted, whole } from "../core/numbers.js";
import { IN_A_YEAR } from "../core/terms.js";
import { adviceOf } from "../part/sentences.js";
import { allRecords, nameOfType, tally } from "../part/study.js";
import { assetPlans } from "./planner.js";
import { todayOf } from "./study.js";

const MOST_NAMED = 12;
const MOST_TYPES = 30;

/** What is needed of today's plan to compare the next one with it. */
export function snapshot(plant, plans) {
  const assets = assetPlans(plant, plans);
  const types = plans.entries.map((entry) => ({
    key: entry.type.key,
    failures: tally(allRecords(entry.type))[0],
    advice: entry.plan ? adviceOf(entry) : "",
  }));
  const column = (take) => assets.map(take);
  return {
    asOf: todayOf(plant) ?? "",
    types,
    assets: {
      id: column(({ id }) => id),
      type: column(({ key }) => key),
      age: column(({ age }) => age),
      overdue: column((each) => each.due_in === 0),
    },
  };
}

function assetChanges(plant, before, now) {
  const keyed = ({ id, type }) => new Map(id.map((name, row) => [JSON.stringify([name, type[row]]), row]));
  const [was, is] = [keyed(before.assets), keyed(now.assets)];
  const passed = plant.assets.dated && before.asOf && now.asOf
    ? (daysBetween(before.asOf, now.asOf) - 1) * IN_A_YEAR[plant.unit] / 365.25
    : 0;
  const renewed = (key, row) => now.assets.age[row] < (before.assets.age[was.get(key)] + passed) * (1 - 1e-6);
  const kept = [...is].filter(([key]) => was.has(key));
  const names = new Map(plant.types.map((type) => [type.key, nameOfType(type)]));
  const line = (title, pairs) => {
    const named = pairs.slice(0, MOST_NAMED).map(([key]) => JSON.parse(key)).map((
      [id, type],
    ) => (type ? `${id} (${names.get(type) ?? type})` : id));
    const more = pairs.length > MOST_NAMED ? `, and ${whole(pairs.length - MOST_NAMED)} more` : "";
    return pairs.length > 0 &&
      h("li", {}, h("strong", {}, `${title}: ${counted(pairs.length, "parts")}.`), ` ${named.join(", ")}${more}.`);
  };
  const compared = before.types.some(({ advice }) => advice);
  return [
    line("Replaced since", kept.filter((pair) => renewed(...pair))),
    compared &&
    line(
      "Newly overdue",
      kept.filter(([key, row]) =>
        now.assets.overdue[row] && (!before.assets.overdue[was.get(key)] || renewed(key, row))
      ),
    ),
    line("New", [...is].filter(([key]) => !was.has(key))),
    line("No longer in service", [...was].filter(([key]) => !is.has(key))),
  ].filter(Boolean);
}

export function changesSection(plant, plans, redraw) {
  const { before } = plant;
  if (!before) return null;
  const [now, earlier] = [snapshot(plant, plans), new Map(before.types.map((each) => [each.key, each]))];
  const rows = now.types.flatMap(({ key, failures, advice }, place) => {
    const old = earlier.get(key);
    const same = old?.failures === failures && (!old.advice || old.advice === advice);
    const counts = old && old.failures !== failures ? `${whole(old.failures)} → ${whole(failures)}` : whole(failures);
    return same
      ? []
      : [[nameOfType(plant.types[place]), old ? old.advice || "–" : "New", advice || "Not planned", counts]];
  });
  const lines = assetChanges(plant, before, now);
  const dismiss = () => ((plant.before = null), redraw());
  return section(
    { title: `What changed since ${before.asOf ? spokenDay(before.asOf) : "the last export"}`, class: "changes" },
    rows.length
      ? table(
        "The types that changed",
        columnsOf(["Part", "Advice then", "Advice now", "Failures"], 3),
        rows.slice(0, MOST_TYPES),
      )
      : h("p", {}, "No type has a new failure or other advice."),
    rows.length > MOST_TYPES && h("p", {}, `And ${counted(rows.length - MOST_TYPES, "types")} more.`),
    lines.length > 0 && h("ul", { class: "notes" }, lines),
    h("p", { class: "screen-only" }, button("Dismiss this", dismiss, { class: "link" })),
  );
}
