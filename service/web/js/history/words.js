// Picking the parts from the commonest words of the orders' descriptions.

import { button, h, section } from "../core/dom.js";
import { textField } from "../core/form.js";
import { whole } from "../core/numbers.js";

const MOST_WORDS = 48;

/** `answer(option, ...values)` changes how the export is read. */
export function wordsSection({ answers, read }, answer) {
  const picked = answers.filter(([option]) => option === "component_words").map(([, value]) => value);
  if (!read?.reading.terms.length || (read.columns.component && !picked.length)) return null;
  const counts = new Map(read.reading.terms.slice(0, MOST_WORDS).map(({ word, count }) => [word, count]));
  const toggle = (word) =>
    answer("component_words", ...(picked.includes(word) ? picked.filter((each) => each !== word) : [...picked, word]));
  const chip = (word) =>
    h(
      "li",
      {},
      button([word, counts.has(word) && h("small", {}, ` ${whole(counts.get(word))}`)], () => toggle(word), {
        "aria-pressed": String(picked.includes(word)),
        "data-word": word,
      }),
    );
  const typed = { value: "" };
  const add = (event) => {
    event.preventDefault();
    if (typed.value.trim()) toggle(typed.value.trim());
  };
  return section(
    {
      title: "Which parts do the orders name?",
      lead: picked.length
        ? "An order goes to the first part picked that it names, and one that names none is skipped."
        : "Until you pick some, each machine counts as one part, which is seldom what you want. These are the commonest words.",
      oninput: (event) => event.stopPropagation(),
    },
    h("ul", { class: "chips", "aria-label": "Words" }, [...new Set([...counts.keys(), ...picked])].map(chip)),
    h(
      "form",
      { class: "actions", onsubmit: add },
      textField(typed, "value", { label: "Another part, with its words", placeholder: "tooth: tooth, teeth, tip" }),
      h("button", {}, "Add this part"),
    ),
  );
}
