// The requests for the forecast, the spares and the shutdowns. They take the lifetimes that the types' plans gave.

import { Reading } from "../core/form.js";
import { readDiscount } from "../part/request.js";
import { fleetOf } from "../plant/planner.js";
import { todayOf } from "../plant/study.js";

const TERMS = [
  "name",
  "costs",
  "policy",
  "discount_rate",
  "candidates",
  "downtime",
  "objective",
  "limits",
  "lead_time",
  "shutdown_cost",
  "hours",
];

export const optional = (reading, holder, key) => reading.number(holder, key, "", { optional: true, zero: true });

export const readAhead = (reading, plant) => ({
  horizon: reading.number(plant, "horizon", "/horizon", { optional: true }),
  period: reading.number(plant, "period", "/period", { optional: true }),
  level: reading.share(plant, "serviceLevel", "/spares/service_level") ?? 0.95,
});

/** The types that are replaced or run to failure, and have assets. */
export const scheduled = ({ entries }) =>
  entries.filter(({ plan, inspection, rows }) => plan && !inspection?.chosen && rows.length);

/** A lifetime does not carry the step of rounded ages, so advice that the step decided is held where it is. */
function stated({ type, sent, plan }, reading, keys) {
  const held = plan.warnings.some(({ code }) => code === "interval_unresolved") && !sent.candidates;
  const typed = Object.entries(keys).map(([name, key]) => [name, optional(reading, type, key) ?? sent[name]]);
  return {
    ...Object.fromEntries([...TERMS.map((name) => [name, sent[name]]), ...typed]),
    lifetime: plan.lifetime,
    ...(held && { candidates: [plan.recommendation.interval ?? 1e3 * plan.summary.median.estimate] }),
  };
}

function fleetFor(reading, plant, plans, keys) {
  const entries = scheduled(plans);
  const rows = [...entries, plans.untyped].flatMap((entry) => entry.rows);
  const terms = { policy: plant.policy, discount_rate: readDiscount(new Reading(), plant, plant.unit) };
  return [{ types: entries.map((entry) => stated(entry, reading, keys)), ...fleetOf(plant, rows), ...terms }, rows];
}

/** Null with nothing to forecast. */
export function readOutlook(reading, plant, plans) {
  const [{ horizon, level }, [fleet, rows]] = [
    readAhead(reading, plant),
    fleetFor(reading, plant, plans, { lead_time: "leadTime" }),
  ];
  const spares = fleet.types.length ? { horizon, service_level: level } : undefined;
  return horizon && rows.length ? { ...fleet, horizon, uncertainty: { draws: 500 }, spares } : null;
}

/** The request, null with no stop to come; and the plant's rows of its assets. */
export function readShutdowns(reading, plant, plans) {
  const [today, shutdowns] = [todayOf(plant)?.slice(0, 10), []];
  for (const stop of plant.stops.filter((each) => !isPast(plant, each))) {
    const at = `/shutdowns/${shutdowns.length}`;
    reading.place(stop, "name", at);
    const amount = (key, name) => reading.number(stop, key, `${at}/${name}`, { optional: true, zero: true });
    const [when, others] = [today ? { date: stop.date } : { time: amount("time", "time") }, {
      setup_cost: amount("setupCost", "setup_cost"),
      hours: amount("hours", "hours"),
      budget: amount("budget", "budget"),
    }];
    if (when.date || when.time !== undefined) shutdowns.push({ name: stop.name.trim(), ...when, ...others });
  }
  const [fleet, rows] = fleetFor(reading, plant, plans, { shutdown_cost: "shutdownCost", hours: "hours" });
  return [shutdowns.length && fleet.types.length ? { ...fleet, period: undefined, shutdowns } : null, rows];
}

export const isPast = (plant, { date }) => Boolean(date && todayOf(plant)) && date < todayOf(plant).slice(0, 10);
