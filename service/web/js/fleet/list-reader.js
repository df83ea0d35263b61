// A plain list of assets, from delimited text to the columns of /v1/fleet/plan. It asks sooner than guess.

import { counted } from "../core/numbers.js";
import { NUMBER_COLUMNS } from "./study.js";

export const LIST_ROLES = {
  id: "Asset",
  type: "Type",
  age: "Age",
  shape: "Weibull shape",
  scale: "Weibull scale",
  preventive_cost: "Planned cost",
  failure_cost: "Failure cost",
};

const HEADERS = {
  id: /^(id|(asset|equipment|machine|unit)( (id|no|number|name|tag))?|tag|name|serial( no| number)?)$/,
  type: /^((asset |part |component )?type|component|part|class)$/,
  age: /^(current )?age( today)?$/,
  shape: /^(weibull )?(shape|beta|β)$/,
  scale: /^(weibull )?(scale|eta|η|characteristic life)$/,
  preventive_cost: /^((preventive|preventative|planned|pm)( replacement)? cost|preventive|cp)$/,
  failure_cost: /^((failure|corrective|unplanned|breakdown|cm) cost|cf)$/,
};
const UNIT_WORDS = {
  hours: "hours?|hrs?|h",
  days: "days?|d",
  weeks: "weeks?|wks?",
  months: "months?|mo",
  years: "years?|yrs?|y",
  cycles: "cycles",
  km: "km",
  miles: "miles",
};
const OF_HISTORY = /\b(state|status|failed|event|censored|removed)\b/;
const OF_SEVERAL = /^(count|qty|quantity|units|number of \w+)$/;
const FORMS = { point: [".", ","], comma: [",", "."] };
const PATTERNS = Object.fromEntries(
  Object.entries(FORMS).map((
    [name, [mark, group]],
  ) => [
    name,
    new RegExp(
      `^[-+]?((\\d+|[1-9]\\d{0,2}(?<gap>[${group} '’\\u00a0\\u202f])\\d{3}(\\k<gap>\\d{3})*)` +
        `([${mark}]\\d*)?|[${mark}]\\d+)(e[-+]?\\d+)?$`,
      "i",
    ),
  ]),
);

/** A list that cannot be read as it is. Each of `replies` is a label, and the answers that it gives. */
export class Unclear extends Error {
  constructor(message, replies = []) {
    super(message);
    this.replies = replies;
  }
}

/** The rows that are not empty, each with its number in the file. Quoting is that of spreadsheets. */
function rowsOf(content) {
  const [, stated] = /^sep=([\t;,|])\r?\n/.exec(content) ?? [];
  const head = /^.*\S.*$/m.exec(content)?.[0].replace(/"[^"]*"/g, "") ?? "";
  const mark = stated ?? ["\t", ";", "|"].find((each) => head.includes(each)) ?? ",";
  const cell = new RegExp(`(?: *"([^"]*(?:""[^"]*)*)" *|([^${mark}\\r\\n]*))([${mark}]|\\r\\n?|\\n|$)`, "y");
  const rows = [];
  for (let cells = [], row = 1;;) {
    const [, quoted, plain, end] = cell.exec(content);
    cells.push((quoted?.replaceAll('""', '"') ?? plain).trim());
    if (end === mark) continue;
    if (cells.some(Boolean) && !(stated && row === 1)) rows.push({ row, cells });
    if (!end) return rows;
    [cells, row] = [[], row + 1];
  }
}

const wordsOf = (header) =>
  header.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase().replace(/[^\p{L}\d]+/gu, " ").trim();

/** A header's words without the unit that ends them, and that unit. */
function meaning(header) {
  const words = wordsOf(header).replace(/ (eur|usd|gbp)$/, "");
  for (const [unit, forms] of Object.entries(UNIT_WORDS)) {
    const [, rest] = new RegExp(`^(.+?)(?: in)? (?:${forms})$`).exec(words) ?? [];
    if (rest) return { words: rest, unit };
  }
  return { words, unit: null };
}

/** The position of each role's column. `chosen` overrides the headers, with -1 for none. */
function findColumns(headers, chosen) {
  const at = {};
  const ask = (role, message, places) =>
    new Unclear(message, [...places.map((place) => [headers[place], { [role]: place }]), ["None of these", {
      [role]: -1,
    }]]);
  const free = () =>
    [...headers.keys()].filter((place) =>
      headers[place] && ![...Object.values(chosen), ...Object.values(at)].includes(place)
    );
  for (const [role, pattern] of Object.entries(HEADERS)) {
    const places = role in chosen
      ? [chosen[role]]
      : free().filter((place) => pattern.test(meaning(headers[place]).words));
    if (places.length > 1) throw ask(role, `Which column holds this: ${LIST_ROLES[role].toLowerCase()}?`, places);
    if (places[0] >= 0) at[role] = places[0];
  }
  if (!Object.keys(at).length && headers.some((header) => PATTERNS.point.test(header) || PATTERNS.comma.test(header))) {
    throw new Unclear("The first row must name the columns, such as Asset, Type and Age. Add that row.");
  }
  const own = !("type" in at) && ("shape" in at || "scale" in at || "type" in chosen);
  const needed = own ? ["shape", "scale", "preventive_cost", "failure_cost"] : ["type"];
  for (const role of ["id", "age", ...needed]) {
    if (!(role in at) && !(role in chosen) && free().length) {
      throw ask(role, `Which column holds this: ${LIST_ROLES[role].toLowerCase()}?`, free());
    }
  }
  return at;
}

const valueOf = (
  cell,
  form,
) => (PATTERNS[form].test(cell)
  ? Number(cell.replaceAll(FORMS[form][1], "").replace(/['’\s]/g, "").replace(",", "."))
  : NaN);

/** One column's numbers. Its own cells must settle the decimal mark wherever that matters. */
function numbersOf(rows, place, header, role, decimal) {
  const refuse = ({ row, cells }, fault, replies) =>
    new Unclear(`Row ${row}, column “${header}”: “${cells[place]}” ${fault}`, replies);
  const read = (form) => rows.map(({ cells }) => (cells[place] ? valueOf(cells[place], form) : null));
  const readings = (decimal ? [decimal] : Object.keys(FORMS)).map(read);
  const [values, other] = readings.filter((each) => !each.some(Number.isNaN));
  if (!values) {
    const hopeless = rows.find(({ cells }) =>
      cells[place] && Object.keys(FORMS).every((form) => Number.isNaN(valueOf(cells[place], form)))
    );
    if (hopeless) throw refuse(hopeless, "is not a number. Give digits only, with no unit or currency.");
    throw refuse(
      rows[Math.max(...readings.map((each) => each.findIndex(Number.isNaN)))],
      "has another decimal mark than the rest. Correct the row.",
    );
  }
  const twofold = other ? values.findIndex((value, index) => value !== other[index]) : -1;
  if (twofold >= 0) {
    const reply = (
      form,
      value,
    ) => [`It is ${Number.isInteger(value) ? value : `between ${Math.floor(value)} and ${Math.ceil(value)}`}`, {
      decimal: form,
    }];
    throw refuse(rows[twofold], "could mean two things.", [
      reply("point", values[twofold]),
      reply("comma", other[twofold]),
    ]);
  }
  const bad = values.findIndex((value) =>
    value !== null && !(Number.isFinite(value) && (value > 0 || (value === 0 && role === "age")))
  );
  if (bad >= 0) throw refuse(rows[bad], role === "age" ? "must be 0 or more." : "must be above 0.");
  return values;
}

/** `answers` holds a position for any role, `decimal`, and `inService` once that has been confirmed. */
export function readList(content, { decimal, inService, ...chosen } = {}) {
  const [head, ...rows] = rowsOf(content);
  if (!rows.length) throw new Unclear("Give a row that names the columns, and then a row for each part.");
  const headers = head.cells;
  const ragged = rows.find(({ cells }) => cells.slice(headers.length).some(Boolean));
  if (ragged) {
    throw new Unclear(
      `Row ${ragged.row} has more cells than the first row has names. A comma in a name or a number ` +
        `needs quotes around it.`,
    );
  }
  const telling = headers.find((header) => OF_HISTORY.test(wordsOf(header)) || OF_SEVERAL.test(wordsOf(header)));
  if (telling && !inService) {
    const replies = [["Yes, each row is one part in service", { inService: true }], ["No, read it as a history", {
      history: true,
    }]];
    throw new Unclear(`There is a column “${telling}”. Is each row one part that is in service today?`, replies);
  }
  const at = findColumns(headers, chosen);
  const columns = { id: rows.map(({ row, cells }) => cells[at.id] || `row ${row}`) };
  for (const role of NUMBER_COLUMNS) {
    if (role in at) columns[role] = numbersOf(rows, at[role], headers[at[role]], role, decimal);
  }
  const own = "shape" in at || "scale" in at;
  if ("type" in at) columns.type = rows.map(({ cells }) => cells[at.type] || (own ? null : "No type given"));
  else if (!own) columns.type = rows.map(() => "All parts");
  if (own) checkWeibulls(columns, rows);
  const units = new Set(["age", "scale"].map((role) => role in at && meaning(headers[at[role]]).unit).filter(Boolean));
  if (units.size > 1) {
    throw new Unclear(`The ages and scales are in ${[...units].join(" and ")}. Give both in one unit.`);
  }
  const unused = headers.filter((header, place) => header && !Object.values(at).includes(place));
  const notes = [
    `Columns: ${
      Object.entries(at).map(([role, place]) => `“${headers[place]}” as ${LIST_ROLES[role].toLowerCase()}`).join("; ")
    }.`,
    `${counted(rows.length, "rows")} used${decimal ? `, with decimal ${decimal}s` : ""}.`,
    unused.length > 0 && `No use was made of ${unused.map((header) => `“${header}”`).join(", ")}.`,
  ];
  return { columns, unit: [...units][0] ?? null, notes: notes.filter(Boolean), headers, at };
}

function checkWeibulls(columns, rows) {
  rows.forEach(({ row }, index) => {
    const has = (role) => columns[role]?.[index] != null;
    if (has("type") && (has("shape") || has("scale"))) {
      const replies = [["Use the shapes and scales", { type: -1 }], ["Use the types", { shape: -1, scale: -1 }]];
      throw new Unclear(`Row ${row} has both a type and a Weibull of its own. Which gives its life?`, replies);
    }
    const lacking = !has("type") && ["shape", "scale", "preventive_cost", "failure_cost"].find((role) => !has(role));
    if (lacking) {
      throw new Unclear(
        `Row ${row} lacks its ${
          LIST_ROLES[lacking].toLowerCase()
        }. A part with no type needs a shape, a scale and both costs.`,
      );
    }
  });
}
