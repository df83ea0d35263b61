// The choices that several views offer, in a planner's words.

export const UNITS = {
  hours: "hours",
  days: "days",
  weeks: "weeks",
  months: "months",
  years: "years",
  cycles: "cycles",
  km: "km",
  miles: "miles",
};

export const POLICIES = {
  age: "At a set age, or when it fails",
  block: "On fixed dates, and when it fails",
  minimal_repair: "On fixed dates, patching failures between",
};

/** How many of each unit of the calendar make a year. */
export const IN_A_YEAR = { hours: 8766, days: 365.25, weeks: 365.25 / 7, months: 12, years: 1 };

export const HOURS_A_YEAR = IN_A_YEAR.hours;

/** What to multiply an age by to change its unit: 1 if the first is not known, and NaN if the two do not compare. */
export const unitFactor = (from, to) => (!from || from === to ? 1 : IN_A_YEAR[to] / IN_A_YEAR[from]);

/** Records in another unit of time. */
export function rescaled(records, factor) {
  if (factor === 1) return records;
  const columns = ["age", "entry_age", "last_ok_age"].filter((name) => records[name]);
  return {
    ...records,
    ...(records.resolution && { resolution: records.resolution * factor }),
    ...Object.fromEntries(columns.map((name) => [name, records[name].map((age) => age && age * factor)])),
  };
}
