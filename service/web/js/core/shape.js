// Checking that stored data has the shape that a view expects, before any of it is shown.

export class Unreadable extends Error {}

const check = (holds, expected) => (value, path) => {
  if (!holds(value)) throw new Unreadable(`${path || "The file"} should be ${expected}.`);
};

export const text = check((value) => typeof value === "string", "text");
export const number = check(Number.isFinite, "a number");
export const flag = check((value) => typeof value === "boolean", "true or false");
export const blob = check((value) => value instanceof Blob, "a file");
export const oneOf = (...choices) => check((value) => choices.includes(value), `one of ${choices.join(", ")}`);
export const orNull = (shape) => (value, path) => value == null || shape(value, path);

export const listOf = (shape) => (value, path) => {
  check(Array.isArray, "a list")(value, path);
  value.forEach((item, index) => shape(item, `${path}/${index}`));
};

/** Fields beyond those named are kept as they are. */
export const object = (fields) => (value, path) => {
  check((held) => held !== null && typeof held === "object" && !Array.isArray(held), "an object")(value, path);
  for (const [name, shape] of Object.entries(fields)) shape(value[name], `${path}/${name}`);
};

export const texts = (...names) => Object.fromEntries(names.map((name) => [name, text]));
