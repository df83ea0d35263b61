// Changing the unit of time. Every age goes with it, whether it was typed or read from a file.

import { button, h } from "./dom.js";
import { choiceField } from "./form.js";
import { notify } from "./notes.js";
import { asTyped, parseNumber } from "./numbers.js";
import { unitFactor, UNITS } from "./terms.js";

/** Typed text times a factor, in the fewest digits that change nothing, so that there and back gives the same text. */
export function typedTimes(text, factor) {
  const { value } = parseNumber(text);
  if (!value || factor === 1) return text;
  for (let digits = 1;; digits++) {
    const short = Number((value * factor).toPrecision(digits));
    if (Math.abs(short / (value * factor) - 1) < 1e-5) return asTyped(short);
  }
}

export function convertTyped(holder, keys, factor) {
  for (const key of keys) holder[key] = typedTimes(holder[key], factor);
}

/** Data whose file named no unit was taken in that of the study. Its `scale` follows the study from then on. */
export function convertLoaded(held, factor) {
  if (held && !held.unit) held.scale = Number(((held.scale ?? 1) * factor).toPrecision(14));
}

/** What to multiply loaded ages by for this unit; NaN if they do not compare. */
export const factorOf = (held, unit) => (held.unit ? unitFactor(held.unit, unit) : held.scale ?? 1);

/** A sentence on the unit of loaded ages, unless they are plainly in the study's. */
export function unitNote(held, unit) {
  const factor = factorOf(held, unit);
  const own = held.unit ?? Object.keys(UNITS).find((each) => Math.abs(unitFactor(each, unit) / factor - 1) < 1e-9);
  if (Number.isNaN(factor) || held.unit === unit) return null;
  return own === unit
    ? `Ages are taken to be in ${unit}.`
    : `Ages were converted from ${own ?? "their unit"} to ${unit}.`;
}

/** `convert(unit, factor)` gives everything the new unit, and `redraw` keeps the study and shows it again. */
export function unitField(from, convert, redraw) {
  const held = { unit: from };
  const field = choiceField(held, "unit", UNITS, { label: "Ages are in" });
  field.classList.add("unit");
  function show(message, ...offers) {
    redraw();
    notify(h("p", { class: "note" }, message, " ", offers));
    document.querySelector(".unit select")?.focus();
  }
  field.addEventListener("input", (event) => {
    event.stopPropagation();
    const [to, factor] = [held.unit, unitFactor(from, held.unit)];
    const kept = `The numbers are as they were, and now count ${to}. Ages whose file named their unit keep it.`;
    convert(to, factor || 1);
    if (!factor) return show(`Nothing converts ${from} to ${to}. ${kept}`);
    const relabel = () => (convert(to, 1 / factor), show(kept));
    show(
      `Every age was converted from ${from} to ${to}.`,
      button("Keep the numbers instead", relabel, { class: "link", "data-fleeting": true }),
    );
  });
  return field;
}
