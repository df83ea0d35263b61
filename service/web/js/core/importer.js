// Pasting or dropping a table, and answering what the reader finds unclear in it.

import { latest, post } from "./api.js";
import { button, fileButton, fill, h, newId } from "./dom.js";
import { choiceField, textField } from "./form.js";
import { MEANINGS, ROLES } from "./import-notes.js";
import { failureNote, plainWords } from "./notes.js";
import { IN_A_YEAR } from "./terms.js";

const CHOICES = {
  dmy: "Day first",
  mdy: "Month first",
  ymd: "Year first",
  point: "The point is the decimal mark",
  comma: "The comma is the decimal mark",
  life_table: "A row is one life",
  event_log: "A row is one event",
};
const OPTIONAL_ROLES = { life_table: ["asset", "component", "count", "entry_age"], event_log: ["component"] };

// A text box grows slow with more than this, so a longer paste is taken as a file.
const LONGEST_PASTE = 100_000;

/**
 * A box to paste a table in, whose text is `model.pasted`, or to drop a file on. `onTable(blob, source, fresh)` gets
 * each version, and `fresh` says that it is another table, to which earlier answers do not apply.
 */
export function dropzone(model, { label, placeholder, accept, hint, keep, onTable, onEmpty }) {
  const id = newId();
  const area = h("textarea", { id, rows: "5", placeholder, spellcheck: "false", wrap: "off" }, model.pasted);
  const readPasted = (
    fresh = true,
  ) => (model.pasted.trim() ? onTable(new Blob([model.pasted]), "the pasted table", fresh) : onEmpty());

  function paste(text, fresh = true) {
    model.pasted = text;
    if (area.value !== text) area.value = text;
    keep();
    readPasted(fresh);
  }

  function take(file) {
    model.pasted = area.value = "";
    onTable(file, file.name, true);
  }

  area.addEventListener(
    "input",
    () => paste(area.value, !model.pasted || Math.abs(area.value.length - model.pasted.length) > 1),
  );
  area.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text");
    const replacing = area.selectionEnd - area.selectionStart === area.value.length;
    if (replacing) model.pasted = text ? "" : model.pasted;
    if (!replacing || text.length <= LONGEST_PASTE) return;
    event.preventDefault();
    take(new File([text], "the pasted table"));
  });
  const hover = (over) => (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    element.classList.toggle("over", over);
    if (event.type === "drop" && event.dataTransfer.files[0]) take(event.dataTransfer.files[0]);
  };
  const element = h(
    "div",
    { class: "dropzone", ondragover: hover(true), ondragleave: hover(false), ondrop: hover(false) },
    h("div", { class: "field" }, h("label", { for: id }, label), area),
    h("p", { class: "actions" }, fileButton("Choose a file", accept, take), h("span", { class: "hint" }, hint)),
  );
  return { element, readPasted, paste, take, clear: () => paste("") };
}

/**
 * `model.pasted` holds the typed table. `onRead(result, source)` gets each result of /v1/records/import,
 * `onPending(true)` says that a table is there but not yet read, and `onPending(false)` that it has gone.
 */
export function importer(model, { label, placeholder, unit, onRead, onPending, keep }) {
  const status = h("div", { "aria-live": "polite" });
  let [file, source, answers] = [null, "", new URLSearchParams()];
  const zone = dropzone(model, {
    label,
    placeholder,
    accept: ".csv,.tsv,.txt,.xlsx",
    hint: "or drop a CSV or Excel file here",
    keep,
    onTable: begin,
    onEmpty: cancel,
  });
  const { clear } = zone;

  const read = latest(
    async (signal) => {
      const query = new URLSearchParams(answers);
      if (IN_A_YEAR[unit()] && !query.has("unit")) query.set("unit", unit());
      const bar = h("progress", { "aria-label": `Reading ${source}` });
      function onProgress(share) {
        if (share > 0) bar.value = share;
        if (!status.contains(bar)) fill(status, bar, button("Cancel", clear));
      }
      const result = await post("records/import", file, { query, signal, onProgress });
      const open = Boolean(status.querySelector("details[open]"));
      fill(status, corrections(result, open));
      onRead(result, source);
    },
    (error) => fill(status, question(error)),
    300,
  );

  function begin(next, name, fresh) {
    if (fresh) answers = new URLSearchParams();
    [file, source] = [next, name];
    onPending(true);
    read();
  }

  function cancel() {
    read.stop();
    answers = new URLSearchParams();
    fill(status);
    onPending(false);
  }

  function answer(option, value) {
    if (option.endsWith("_words") && option !== "other_words") {
      for (const kind of Object.keys(MEANINGS)) answers.delete(`${kind}_words`, value);
      answers.append(option, value);
    } else answers.set(option, value);
    if (!status.querySelector("details")) fill(status, h("p", { class: "hint" }, "Reading…"));
    onPending(true);
    read();
  }

  function question(error) {
    const { detail = error.message, option, options = [], choices = [], value } = error.errors[0] ?? {};
    const giveUp = button("Leave it out", clear, { class: "link" });
    const afresh = answers.size > 0 &&
      button("Start again", () => ((answers = new URLSearchParams()), read()), { class: "link" });
    if (!option) return [failureNote([plainWords(detail)], error.status !== 422 && read), afresh, giveUp];
    const typed = { value: "" };
    const meanings = options.map((name) => name.replace(/_words$/, "")).filter((kind) => kind in MEANINGS);
    const role = ROLES[option.replace(/_column$/, "")];
    const reply = (
      choice,
    ) => (choice === "-" ? "None of these" : (option !== "delimiter" && !role && CHOICES[choice]) || choice);
    const replies = meanings.length > 0 && value != null
      ? meanings.map((kind) => button(MEANINGS[kind], () => answer(`${kind}_words`, value)))
      : choices.length > 0
      ? [...new Set(role ? [...choices, "-"] : choices)].map((choice) =>
        button(reply(choice), () => answer(option, choice))
      )
      : [
        textField(typed, "value", { label: role ?? option.replaceAll("_", " ") }),
        button("Use this", () => answer(option, typed.value)),
      ];
    const asked = meanings.length > 0 && value != null
      ? `What does “${value}” mean?`
      : role
      ? `Which column holds this: ${role.toLowerCase()}?`
      : "Which is right?";
    // What follows the first mention of an option is advice for programs, and the buttons stand in for it.
    const reason = plainWords(detail.replace(/(?<=[.?]) [^.?]*`.*/s, "").replace("give `-`", "choose “None of these”"));
    return h(
      "div",
      { class: "note", role: "group", "aria-label": "A question about the table" },
      h("p", {}, reason),
      h("p", {}, h("strong", {}, asked)),
      h("div", { class: "actions" }, replies, afresh, giveUp),
    );
  }

  function corrections({ columns, reading }, open) {
    const headers = { "-": "(none)", ...Object.fromEntries(reading.headers.map((header) => [header, header])) };
    const control = (make, value, event, act) => {
      const held = { value };
      const field = make(held);
      field.addEventListener(event, () => act(held.value));
      return field;
    };
    const chooser = (value, choices, text, act) =>
      control((held) => choiceField(held, "value", choices, { label: text }), value, "input", act);
    const setting = (option, text, ...values) =>
      reading[option] &&
      chooser(reading[option], Object.fromEntries(values.map((value) => [value, CHOICES[value]])), text, (chosen) =>
        answer(option, chosen));
    const roles = new Set([...Object.keys(columns), ...OPTIONAL_ROLES[reading.layout]]);
    const asOf = (held) =>
      textField(held, "value", {
        label: "Parts in service are aged up to",
        hint: "The day of the export, such as 2024-07-19.",
      });
    return h(
      "details",
      { open },
      h("summary", {}, "Read it differently"),
      h(
        "div",
        { class: "fields" },
        reading.as_of && control(asOf, reading.as_of, "change", (typed) => answer("as_of", typed.trim())),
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

  return {
    ...zone,
    element: h("div", { oninput: (event) => event.stopPropagation() }, zone.element, status),
    stop: read.stop,
  };
}
