// Inputs that write what is typed straight into the study, and errors that appear beside them.

import { h, newId } from "./dom.js";
import { parseNumber } from "./numbers.js";
import { plainWords } from "./notes.js";

const BLANK = "Fill this in.";
const controls = new WeakMap();

function bind(model, key, control, { label, hint, suffix, hideLabel, wide }) {
  const [id, errorId, hintId] = [newId(), newId(), newId()];
  const error = h("span", { class: "error", id: errorId, "aria-live": "polite" });
  control.id = id;
  control.value = model[key];
  control.setAttribute("aria-describedby", hint ? `${errorId} ${hintId}` : errorId);
  control.addEventListener("input", () => (model[key] = control.value));
  if (!controls.has(model)) controls.set(model, new Map());
  controls.get(model).set(String(key), { control, error });
  return h(
    "div",
    { class: wide ? "field wide" : "field" },
    h("label", { for: id, class: hideLabel && "unseen" }, label),
    h("span", { class: "control" }, control, suffix && h("span", { class: "suffix" }, suffix)),
    error,
    hint && h("span", { class: "hint", id: hintId }, hint),
  );
}

/** Each of these edits `model[key]`, which is always a string. Its `input` event bubbles up to the view. */
export const textField = (model, key, options) =>
  bind(
    model,
    key,
    h("input", { type: "text", autocomplete: "off", maxlength: "200", placeholder: options.placeholder }),
    options,
  );

export const numberField = (model, key, options) =>
  bind(
    model,
    key,
    h("input", {
      type: "text",
      inputmode: "decimal",
      autocomplete: "off",
      class: "number",
      placeholder: options.placeholder,
    }),
    options,
  );

export const dayField = (model, key, options) =>
  bind(model, key, h("input", { type: "date", max: "9999-12-31" }), options);

/** `choices` maps each value to its label. */
export const choiceField = (model, key, choices, options) =>
  bind(
    model,
    key,
    h("select", {}, Object.entries(choices).map(([value, label]) => h("option", { value }, label))),
    options,
  );

function mark(model, key, message) {
  const { control, error } = controls.get(model)?.get(String(key)) ?? {};
  if (!control) return;
  if (error.textContent !== message) error.textContent = message;
  control.setAttribute("aria-invalid", String(Boolean(message)));
  if (message && message !== BLANK) control.closest("details:not(.cause)")?.setAttribute("open", "");
  // An input that someone has yet to reach is no mistake.
  error.parentElement.classList.toggle("awaited", message === BLANK);
}

/** Take the errors off the inputs of a model that is no longer read. */
export function unmark(model) {
  for (const key of controls.get(model)?.keys() ?? []) mark(model, key, "");
}

/** One pass over the inputs to build a request. It notes where each value goes, to put the API's errors beside it. */
export class Reading {
  ok = true;
  #places = new Map();

  /** Errors at `pointer`, or within it, belong to this input. */
  place(model, key, pointer) {
    this.#places.set(pointer, [model, key]);
  }

  /** The typed number, which must be above 0 unless `zero` allows that. Undefined if it is blank or at fault. */
  number(model, key, pointer, { optional = false, zero = false, percent = false } = {}) {
    this.place(model, key, pointer);
    const { value, error } = model[key].trim()
      ? parseNumber(model[key].replace(/\s*%\s*$/, (sign) => (percent ? "" : sign)))
      : { error: optional ? "" : BLANK };
    const fault = error ?? (value > 0 || (zero && value === 0) ? "" : zero ? "Must be 0 or more." : "Must be above 0.");
    if (fault) return this.refuse(model, key, fault);
    mark(model, key, "");
    return value;
  }

  /** A typed percentage as a share, which is below 1 unless `all` is allowed. Undefined if it is blank. */
  share(model, key, pointer, { all = false } = {}) {
    const value = this.number(model, key, pointer, { optional: true, percent: true });
    if (value > 100 || (value === 100 && !all)) {
      return this.refuse(model, key, all ? "Must be 100 or less." : "Must be below 100.");
    }
    return value && value / 100;
  }

  refuse(model, key, message) {
    this.ok = false;
    mark(model, key, message);
  }

  /** Put a refusal's errors beside their inputs, and return the messages that have none. */
  show(failure) {
    const homeless = failure.errors.length ? [] : [failure.message];
    for (const { pointer, detail } of failure.errors) {
      const [place] = [...this.#places.keys()]
        .filter((known) => `${pointer}/`.startsWith(`${known}/`))
        .sort((a, b) => b.length - a.length);
      if (place) this.refuse(...this.#places.get(place), plainWords(detail));
      else homeless.push(plainWords(detail));
    }
    return homeless;
  }
}
