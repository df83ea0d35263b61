// Days, which the API and the study write as 2024-07-19.

const DAY = 86_400_000;
const SPOKEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeZone: "UTC" });

const moment = (day) => Date.parse(day.slice(0, 10));

export const isDay = (text) => /^\d{4}-\d\d-\d\d/.test(text) && !Number.isNaN(moment(text));

export const realToday = () =>
  new Date(Date.now() - 60_000 * new Date().getTimezoneOffset()).toISOString().slice(0, 10);

/** With the month in letters, so that nobody takes it for the day. */
export const spokenDay = (day) => (day ? SPOKEN.format(moment(day)) : "–");

export const daysBetween = (first, last) => (moment(last) - moment(first)) / DAY;

export const daysAfter = (day, days) => new Date(moment(day) + DAY * Math.floor(days)).toISOString().slice(0, 10);
