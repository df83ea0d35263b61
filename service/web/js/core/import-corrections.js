// "Read it differently": how a table was read, as fields that change it.

import { h } from "./dom.js";
import { choiceField, textField } from "./form.js";
import { CHOICES, MEANINGS, ROLES } from "./import-notes.js";

const OPTIONAL_ROLES = {
  life_table: ["asset", "component", "count", "entry_age"],
  event_log: ["component", "description", "cost"],
  asset_list: ["asset", "component", "age", "installed", "shape", "scale", "preventive_cost", "failure_cost"],
};

const SILENT = { running: "Still running", retired: "Gone" };

/** `given` holds the answers so far, and `answer(option, ...values)` gets each change. `made` lists them. */
export function corrections({ columns, reading }, given, answer, open, made) {
  const headers = { "-": "(none)", ...Object.fromEntries(reading.headers.map((header) => [header, header])) };
  const control = (make, value, event, act) => {
    const held = { value };
    const field = make(held);
    field.addEventListener(event, () => act(held.value));
    return field;
  };
  const chooser = (value, choices, label, act) =>
    control((held) => choiceField(held, "value", choices, { label }), value, "input", act);
  const typed = (option, values, about) =>
    control(
      (held) => textField(held, "value", about),
      values.join("; "),
      "change",
      (text) => answer(option, ...text.split(";").map((each) => each.trim())),
    );
  const setting = (option, label, ...values) =>
    reading[option] &&
    chooser(reading[option], Object.fromEntries(values.map((value) => [value, CHOICES[value]])), label, (chosen) =>
      answer(option, chosen));
  const roles = new Set([...Object.keys(columns), ...OPTIONAL_ROLES[reading.layout]]);
  const commonest = reading.terms.slice(0, 25).map(({ word }) => word).join(", ");
  return h(
    "details",
    { open, class: "corrections" },
    h("summary", {}, "Read it differently"),
    made,
    h(
      "div",
      { class: "fields" },
      reading.as_of && typed("as_of", [reading.as_of], {
        label: "Parts in service are aged up to",
        hint: "The day of the export, such as 2024-07-19.",
      }),
      reading.layout === "event_log" && columns.date && typed("failures_from", given.getAll("failures_from"), {
        label: "Every failure is on record from",
        hint: "A day, if that is not the log's first.",
      }),
      reading.layout === "event_log" && columns.date &&
        chooser(
          given.get("silent_assets") ?? "running",
          SILENT,
          "Assets whose rows stop early are",
          (chosen) => answer("silent_assets", chosen),
        ),
      columns.description && [
        typed("component_words", given.getAll("component_words"), {
          label: "Parts named in the text",
          placeholder: "seal: seal, gland; belt",
          hint: `The commonest words are ${commonest}.`,
        }),
        typed("renewal_words", given.getAll("renewal_words"), {
          label: "Words that say a part was renewed",
          placeholder: "replace; change out",
          hint: "With none, every failure and planned order renews it.",
        }),
      ],
      [...roles].map((role) =>
        chooser(columns[role] ?? "-", headers, ROLES[role] ?? role, (chosen) => answer(`${role}_column`, chosen))
      ),
      setting("date_order", "Dates", "dmy", "mdy", "ymd"),
      setting("decimal", "Numbers", "point", "comma"),
      reading.words.slice(0, 20).map(({ word, kind }) =>
        chooser(kind, MEANINGS, `“${word}” means`, (chosen) => answer(`${chosen}_words`, word))
      ),
    ),
  );
}
