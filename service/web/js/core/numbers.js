// Numbers as people type and read them.

export const LOCAL_DECIMAL = (1.5).toLocaleString()[1];
const LOCAL_GROUP = (1e6).toLocaleString()[1];

/** A number such as 1,250, whose mark may divide thousands or begin a fraction. */
export const TWOFOLD = /^([1-9]\d{0,2})([.,])(\d{3})$/;

/** `{value}` for text with a decimal point or comma, or else `{error}`. 1,250 is read by the browser's convention. */
export function parseNumber(typed) {
  let text = typed.replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "").trim();
  const [, whole, mark, rest] = TWOFOLD.exec(text) ?? [];
  if (mark && mark !== LOCAL_DECIMAL && mark !== LOCAL_GROUP) {
    return { error: `This could mean two things. Type ${whole}${rest}, or ${whole}${mark}${rest}0 for the fraction.` };
  }
  const grouped = /^-?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?$/.exec(text);
  if (grouped && mark !== LOCAL_DECIMAL) text = text.replaceAll(grouped[1], "");
  const value = Number(text.replace(",", "."));
  const plain = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text) && Number.isFinite(value);
  return plain ? { value } : { error: "Type a number, such as 12 or 7.5." };
}

/** A number as someone would type it. A fourth decimal keeps 1.125 from looking like thousands. */
export const asTyped = (value) =>
  value == null ? "" : String(value).replace(TWOFOLD, "$&0").replace(".", LOCAL_DECIMAL === "," ? "," : ".");

/** To a few significant digits. What does not exist is a dash. */
export function format(value, digits = 3) {
  if (value == null) return "–";
  const notation = value !== 0 && (Math.abs(value) < 1e-5 || Math.abs(value) >= 1e12) ? "scientific" : "standard";
  return value.toLocaleString(undefined, { maximumSignificantDigits: digits, notation });
}

export const whole = (value) => value.toLocaleString(undefined, { maximumFractionDigits: 0 });

/** Rounding never makes a share look like none or all. */
export function percent(share) {
  if (share == null) return "–";
  if (share > 0 && share < 0.005) return "under 1%";
  return share >= 0.995 && share < 1 ? "over 99%" : `${whole(100 * share)}%`;
}

/** Three digits, but never fewer than the whole number has. */
export const figure = (value) => (Math.abs(value) >= 100 && Math.abs(value) < 1e12 ? whole(value) : format(value));

/** Shares of one whole as percentages that add up to 100: the largest remainders are rounded up. */
export function percents(shares) {
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const points = shares.map((share) => Math.floor(100 * share + 1e-9));
  const byRemainder = [...shares.keys()].sort((a, b) => 100 * shares[b] - points[b] - (100 * shares[a] - points[a]));
  for (const index of byRemainder.slice(0, Math.round(100 * sum(shares)) - sum(points))) points[index]++;
  return points.map((point, index) =>
    point === 0 && shares[index] > 0 ? "under 1%" : point === 100 ? percent(shares[index]) : `${point}%`
  );
}

/** An availability, with two digits of what it lacks. */
export function nearlyAll(share) {
  const places = Math.min(Math.max(1 - Math.floor(Math.log10(Math.max(100 * (1 - share), 1e-7))), 0), 8);
  return `${(100 * share).toLocaleString(undefined, { maximumFractionDigits: places })}%`;
}

/** "3 failures" and "1 failure", from the plural. */
export const counted = (count, plural) => `${whole(count)} ${count === 1 ? singular(plural) : plural}`;

export const singular = (plural) => plural.replace(/s$/, "");

export const amount = (value, unit, digits = 3) => `${format(value, digits)} ${value === 1 ? singular(unit) : unit}`;

/** Ages from 0 to a round end at or past `end`, at which to ask for a curve. */
export function agesUpTo(end, steps = 160) {
  const power = 10 ** Math.floor(Math.log10(end));
  const last = power * [1, 1.2, 1.6, 2, 2.4, 3, 4, 5, 6, 8, 10].find((factor) => factor * power >= end * 0.999);
  return Array.from({ length: steps + 1 }, (_, step) => Number(((last * step) / steps).toPrecision(12)));
}
