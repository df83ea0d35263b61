// The importer's questions, each with a few of its rows and the replies that settle it.

import { button, h } from "./dom.js";
import { textField } from "./form.js";
import { CHOICES, MEANINGS, ROLES } from "./import-notes.js";
import { failureNote, plainWords } from "./notes.js";
import { counted } from "./numbers.js";

/** The options that take several values at once, and how each is asked for. */
const SEVERAL = {
  renewal_words: "Which words say that the part was renewed?",
  done_words: "Which statuses mean that the work was carried out?",
  sheet: "Which sheets hold the history?",
};

const USUAL = ["failure_words", "replacement_words", "ignore_words"];
const SAMPLE = 3;

const ASKED = {
  as_of: "Up to which day does the table run?",
  earliest_date: "From which day do rows count?",
  job_span: "Are such rows one job?",
  meter_start: "Was each part new when its meter read 0?",
};

const isMeaning = (option) => option.replace(/_words$/, "") in MEANINGS && option.endsWith("_words");
const roleOf = (option) => option.endsWith("_column") && ROLES[option.replace(/_column$/, "")];

function labelOf(option, choice) {
  if (choice === "-") return "None of these";
  if (choice === "(name)") return "Each sheet's name";
  if (option === "job_span") return choice === "0" ? "No, each is a job" : `Yes, if within ${choice}`;
  return (option !== "delimiter" && !roleOf(option) && CHOICES[choice]) || choice;
}

function typedReply(option, label, answer) {
  const typed = { value: "" };
  return [textField(typed, "value", { label }), button("Use this", () => answer(option, typed.value.trim()))];
}

function severalReply(option, choices, answer) {
  const boxes = choices.map((choice) => h("input", { type: "checkbox", value: choice }));
  const typed = { value: "" };
  const chosen = () => [...boxes.filter((box) => box.checked).map((box) => box.value), typed.value.trim()];
  return [
    boxes.map((box) => h("label", { class: "tick" }, box, box.value)),
    option === "renewal_words" && textField(typed, "value", { label: "Others, with commas between" }),
    button("Use these", () => answer(option, ...chosen().filter(Boolean))),
  ];
}

/** What is asked, and the replies that give a value to the question's first option. */
function mainReplies({ option, options, choices, value }, answer) {
  if (option in SEVERAL) return [SEVERAL[option], severalReply(option, choices, answer)];
  if (isMeaning(option) && value != null) {
    const meaning = (name) => MEANINGS[name.replace(/_words$/, "")];
    const reply = (name) => button(meaning(name), () => answer(name, value));
    const [usual, rare] = [true, false].map((wanted) =>
      options.filter((name) => isMeaning(name) && USUAL.includes(name) === wanted)
    );
    const more = h(
      "details",
      { class: "more" },
      h("summary", {}, "Something else"),
      h("div", { class: "actions" }, rare.map(reply)),
    );
    return [`What does “${value}” mean?`, [usual.map(reply), rare.length > 0 && more]];
  }
  if (option === "bad_rows") return ["Correct the table, or leave them out.", []];
  const role = roleOf(option);
  const asked = role ? `Which column holds this: ${role.toLowerCase()}?` : ASKED[option] ?? "Which is right?";
  const offered = [...new Set(role && choices.length > 0 ? [...choices, "-"] : choices)];
  return [asked, [
    offered.map((choice) => button(labelOf(option, choice), () => answer(option, choice))),
    (!choices.length || option === "as_of") &&
    typedReply(
      option,
      role || (option === "as_of" ? "A day, such as 2024-07-19" : plainWords(`\`${option}\``)),
      answer,
    ),
  ]];
}

/** Replies by the question's other options, where one value of theirs settles it. */
function otherReplies({ option, options, value }, answer) {
  return [
    option === "renewal_words" && options.includes("replacement_words") && [
      button(`Every “${value}” renews it`, () => answer("replacement_words", value)),
      button("None does", () => answer("ignore_words", value)),
    ],
    option === "done_words" && button("These are no statuses", () => answer("status_column", "-")),
    option === "layout" && options.includes("state_column") &&
    button("A row is one part in service", () => answer("state_column", "-")),
    options.includes("other_words") && button("Skip every unknown word", () => answer("other_words", "ignore")),
    options.includes("bad_rows") && button("Leave such rows out", () => answer("bad_rows", "skip")),
  ];
}

const sample = ({ row_count: count, rows = [] }) =>
  rows.length > 0 && [
    h("p", { class: "hint" }, `This concerns ${counted(count, "rows")}${count > SAMPLE ? ", such as" : ""}:`),
    h(
      "ul",
      { class: "sample notes", "aria-label": "Some of the rows" },
      rows.slice(0, SAMPLE).map(({ row, cells }) => h("li", {}, `Row ${row}: ${cells.join(" | ")}`)),
    ),
  ];

function questionNote(given, answer) {
  const question = { options: [], choices: [], ...given };
  if (!question.option) return failureNote([plainWords(question.detail)]);
  const [asked, replies] = mainReplies(question, answer);
  // What follows the first mention of an option is advice for programs, and the buttons stand in for it.
  const reason = question.detail.replace(/(?<=[.?]) [^.?]*`.*/s, "").replace("give `-`", "choose “None of these”");
  return h(
    "div",
    { class: "note", role: "group", tabindex: "-1", "aria-label": "A question about the table" },
    h("p", {}, plainWords(reason)),
    sample(question),
    h("p", {}, h("strong", {}, asked)),
    h("div", { class: "actions" }, replies, otherReplies(question, answer)),
  );
}

/** A refusal of /v1/records/import. `answer(option, ...values)` gets each reply, and `retry` reads again. */
export const questions = (error, answer, retry) =>
  error.errors.length > 0
    ? error.errors.map((question) => questionNote(question, answer))
    : failureNote([plainWords(error.message)], error.status !== 422 && retry);
