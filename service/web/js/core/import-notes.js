// How a table was read, in sentences that a study can keep.

import { plainWords } from "./notes.js";
import { counted } from "./numbers.js";

export const ROLES = {
  age: "Age",
  state: "Failed or not",
  censored: "Not failed (1) or failed (0)",
  count: "Number of parts",
  entry_age: "Age when first watched",
  last_ok_age: "Age when last seen working",
  cause: "Cause",
  installed: "Date installed",
  removed: "Date removed",
  asset: "Asset",
  component: "Component",
  date: "Date",
  meter: "Meter reading",
  event: "Event",
  failures: "Number that failed",
  suspensions: "Number that did not fail",
  failed: "Date failed",
  description: "Description",
  status: "Order status",
  order: "Order number",
  cost: "Cost",
  shape: "Weibull shape",
  scale: "Weibull scale",
  preventive_cost: "Planned cost",
  failure_cost: "Failure cost",
};

export const MEANINGS = {
  failure: "A failure",
  repair: "A repair that keeps the part",
  replacement: "A planned replacement",
  running: "Not failed",
  found_failed: "Found failed at an inspection",
  installation: "An installation",
  removal: "A removal without failure",
  end: "The end of observation",
  ignore: "Skip these rows",
};

export const CHOICES = {
  dmy: "Day first",
  mdy: "Month first",
  ymd: "Year first",
  point: "The point is the decimal mark",
  comma: "The comma is the decimal mark",
  life_table: "A row is one life",
  event_log: "A row is one event",
  zero: "Yes, new at 0",
  unknown: "No, the log begins later",
};

/** One answer to the importer, for a list of those given. */
export function choiceInWords(option, value) {
  const [meaning, role] = [MEANINGS[option.replace(/_words$/, "")], ROLES[option.replace(/_column$/, "")]];
  if (meaning) return `“${value}”: ${meaning.toLowerCase()}`;
  if (role) return `${role}: ${value === "-" ? "no column" : `“${value}”`}`;
  const name = { component_words: "Part", as_of: "Today" }[option] ?? option.replaceAll("_", " ");
  return `${name[0].toUpperCase()}${name.slice(1)}: ${CHOICES[value]?.toLowerCase() ?? value}`;
}

const ORDERS = { dmy: "day first", mdy: "month first", ymd: "year first" };

// The page always sends a unit, lists the skipped rows, and keeps components apart.
const SAID_OTHERWISE = ["option_unused", "rows_skipped", "components_pooled"];

// The API's cures name its options, which the page offers in its own words.
const CURES = [
  [/[Ss]et `as_of`/, "Give a later day as today"],
  [/`as_of`/, "today"],
  [/choose `component_words` from `terms`/, "pick them from the commonest words"],
  [/Set `\w+` to change that/, "Change that under “Read it differently”"],
  [/([Ss])et `\w+`( to \w+)?/, "$1ay so under “Read it differently”"],
];

const few = (items, most) =>
  items.slice(0, most).join("; ") + (items.length > most ? `; and ${items.length - most} more` : "");

export function importNotes({ columns, reading, skipped, warnings }) {
  const reasons = new Map();
  for (const each of skipped) {
    // Reasons that differ only in a row or a value are one kind, and the first stands for them.
    const kind = each.reason.replace(/"[^"]*"|\d+/g, "");
    (reasons.get(kind) ?? reasons.set(kind, []).get(kind)).push(each);
  }
  return [
    `Columns: ${
      few(Object.entries(columns).map(([role, header]) => `“${header}” as ${(ROLES[role] ?? role).toLowerCase()}`), 14)
    }.`,
    reading.words.length > 0 &&
    `Words: ${
      few(reading.words.map(({ word, kind }) => `“${word}” as ${(MEANINGS[kind] ?? kind).toLowerCase()}`), 8)
    }.`,
    [
      `${counted(reading.rows.used, "rows")} used`,
      reading.sheet && `from the sheet “${reading.sheet}”`,
      reading.decimal === "comma" && "with decimal commas",
      reading.date_order && `with dates ${ORDERS[reading.date_order]}`,
      reading.as_of && `up to ${reading.as_of}`,
    ].filter(Boolean).join(", ") + ".",
    ...[...reasons.values()].slice(0, 6).map(([{ row, source, reason }, ...others]) =>
      `Skipped row ${row}${source ? ` of ${source}` : ""}${
        others.length ? `, and ${counted(others.length, "rows")} like it` : ""
      }: ${plainWords(reason)}`
    ),
    reasons.size > 6 && `${counted(skipped.length, "rows")} were skipped in all.`,
    ...warnings.filter(({ code }) => !SAID_OTHERWISE.includes(code)).map(({ detail }) =>
      plainWords(CURES.reduce((text, pair) => text.replace(...pair), detail))
    ),
  ].filter(Boolean);
}
