// Pasting or dropping tables, and answering what the reader finds unclear in them.

import { latest, post } from "./api.js";
import { button, dialog, fileButton, fill, h, newId } from "./dom.js";
import { corrections } from "./import-corrections.js";
import { choiceInWords, MEANINGS } from "./import-notes.js";
import { questions } from "./import-questions.js";
import { failureNote, progressNote } from "./notes.js";
import { blob, flag, listOf, object, orNull, text } from "./shape.js";
import { IN_A_YEAR } from "./terms.js";

// A text box grows slow with more than this, so a longer paste is taken as a file.
const LONGEST_PASTE = 100_000;
const PASTED = "the pasted table";

/** What a study keeps of a source: its text or its files, the choices made about it, and how it was last read. */
export const blankSource = () => ({ pasted: "", files: [], answers: [], unread: false, read: null });

export const sourceFields = {
  pasted: text,
  files: listOf(object({ name: text, data: blob })),
  answers: listOf(listOf(text)),
  unread: flag,
  read: orNull(
    object({
      columns: object({}),
      reading: object({ headers: listOf(text), words: listOf(object({})), terms: listOf(object({})) }),
    }),
  ),
};

/** The source's own fields, from a model that may have others. */
export const sourceOf = (model) => Object.fromEntries(Object.keys(sourceFields).map((key) => [key, model[key]]));

/**
 * Reads the source in `model` by /v1/records/import, again after each change.
 *   onFresh()             is told before another table takes the place of the last
 *   onRead(result, name)  gets each result
 *   onPending()           is told when `model.unread` may have changed
 * With a `layout`, only that is read. A `lasting` source takes several files, and keeps its choices for the next export.
 */
export function importer(model, { label, placeholder, unit, layout, lasting, onFresh, onRead, onPending }) {
  const [status, held, id] = [h("div", { "aria-live": "polite" }), h("div"), newId()];
  const area = h("textarea", { id, rows: lasting ? "2" : "5", placeholder, spellcheck: "false", wrap: "off" });
  const filled = () => model.files.length > 0 || Boolean(model.pasted.trim());

  const read = latest(
    async (signal) => {
      const [query, form] = [new URLSearchParams(model.answers), new FormData()];
      if (IN_A_YEAR[unit()] && !query.has("unit")) query.set("unit", unit());
      if (layout) query.set("layout", layout);
      const files = [
        ...model.files,
        ...(model.pasted.trim() ? [{ name: PASTED, data: new Blob([model.pasted]) }] : []),
      ];
      for (const { name, data } of files) form.append("file", data, name);
      const name = new Intl.ListFormat("en-GB").format(files.map((file) => file.name));
      const progress = progressNote(
        `Reading ${name}`,
        () => (read.stop(), fill(status, failureNote(["Cancelled."], read))),
      );
      function onProgress(share) {
        progress.set(share);
        if (!status.contains(progress.element)) fill(status, progress.element);
      }
      const result = await post("records/import", form, { query, signal, onProgress });
      Object.assign(model, { unread: false, read: { columns: result.columns, reading: result.reading } });
      showReading();
      onRead(result, name);
    },
    (error) => {
      const lost = !status.contains(document.activeElement) && document.activeElement !== document.body;
      const leave = button("Leave it out", clear, { class: "link" });
      fill(status, questions(error, answer, read), choicesMade(), h("p", {}, leave)).ariaBusy = "false";
      if (!lost) status.querySelector("[role=group]")?.focus({ preventScroll: true });
    },
    300,
  );

  function showReading() {
    const open = Boolean(status.querySelector(".corrections[open]"));
    const given = new URLSearchParams(model.answers);
    fill(status, model.read && corrections(model.read, given, answer, open, choicesMade())).ariaBusy = "false";
  }

  /** Each can be taken back by itself, so one that leads nowhere costs neither the file nor the others. */
  const choicesMade = () =>
    model.answers.length > 0 &&
    h(
      "ul",
      { class: "chips", "aria-label": "Your choices" },
      model.answers.map((pair) =>
        h(
          "li",
          {},
          button(
            `${choiceInWords(...pair)} ✕`,
            () => change({ answers: model.answers.filter((each) => each !== pair) }),
            {
              "aria-label": `Take back: ${choiceInWords(...pair)}`,
            },
          ),
        )
      ),
    );

  function showHeld() {
    if (area.value !== model.pasted) area.value = model.pasted;
    const remove = (file) => () => (onFresh?.(), change({ files: model.files.filter((each) => each !== file) }));
    const row = (file) =>
      h(
        "li",
        {},
        file.name,
        " ",
        button("Remove", remove(file), { class: "link", "aria-label": `Remove ${file.name}` }),
      );
    fill(held, model.files.length > 0 && h("ul", { class: "notes", "aria-label": "Files" }, model.files.map(row)));
  }

  function change(changes) {
    Object.assign(model, changes);
    model.unread = filled();
    showHeld();
    if (model.unread) {
      status.ariaBusy = "true";
      read();
    } else {
      read.stop();
      model.read = null;
      showReading();
    }
    onPending();
  }

  /** A day that was chosen for one export is wrong for the next. */
  function begin(changes) {
    onFresh?.();
    change({ ...changes, answers: lasting ? model.answers.filter(([option]) => option !== "as_of") : [] });
  }

  const clear = () => begin({ pasted: "", files: [] });

  function answer(option, ...values) {
    const meanings = Object.keys(MEANINGS).map((kind) => `${kind}_words`);
    const outdated = (
      [name, value],
    ) => (meanings.includes(option) ? meanings.includes(name) && value === values[0] : name === option);
    change({
      answers: [
        ...model.answers.filter((pair) => !outdated(pair)),
        ...values.filter(Boolean).map((value) => [option, value]),
      ],
    });
  }

  /** The bytes are copied, since the file on the disk may be next month's by the time that it is read again. */
  async function take(...given) {
    let files;
    try {
      const copy = async (file) => ({ name: file.name, data: new Blob([await file.arrayBuffer()]) });
      files = await Promise.all(given.slice(0, lasting ? undefined : 1).map(copy));
    } catch {
      return fill(status, failureNote(["That could not be opened. Choose files, and not a folder."]));
    }
    const others = model.files.filter(({ name }) => !files.some((file) => file.name === name));
    const choice = lasting && (others.length > 0 || model.pasted.trim())
      ? await dialog("Is this a newer export?", h("p", {}, "Either way your choices, experts and costs stay."), [
        ["Replace what was loaded", "replace"],
        ["Add to it", "add"],
        ["Cancel", ""],
      ])
      : "replace";
    if (choice) begin(choice === "add" ? { files: [...others, ...files] } : { files, pasted: "" });
  }

  area.addEventListener("input", ({ inputType }) => {
    const edited = model.pasted && inputType !== "insertFromPaste" &&
      Math.abs(area.value.length - model.pasted.length) <= 1;
    (edited ? change : begin)({ pasted: area.value, files: lasting ? model.files : [] });
  });
  area.addEventListener("paste", (event) => {
    const pasted = event.clipboardData.getData("text");
    if (area.selectionEnd - area.selectionStart < area.value.length || pasted.length <= LONGEST_PASTE) return;
    event.preventDefault();
    take(new File([pasted], PASTED));
  });
  const hover = (over) => (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.toggle("over", over);
    if (event.type === "drop" && event.dataTransfer.files.length) take(...event.dataTransfer.files);
  };
  const zone = h(
    "div",
    { class: "dropzone", ondragover: hover(true), ondragleave: hover(false), ondrop: hover(false) },
    h(
      "p",
      { class: "actions" },
      fileButton(lasting ? "Choose files" : "Choose a file", ".csv,.tsv,.txt,.xlsx,.xls,.ods", take, lasting),
      h(
        "span",
        { class: "hint" },
        `or drop ${lasting ? "CSV files or spreadsheets" : "a CSV file or a spreadsheet"} here`,
      ),
    ),
    held,
    h("div", { class: "field" }, h("label", { for: id }, label), area),
  );

  /** Show the model as it stands, and take up a reading that was left unfinished. */
  function render() {
    read.stop();
    model.unread &&= filled();
    showHeld();
    showReading();
    if (model.unread) {
      status.ariaBusy = "true";
      read();
    }
  }
  render();
  const element = h("div", { class: "importer", oninput: (event) => event.stopPropagation() }, zone, status);
  return { element, answer, clear, render, stop: read.stop };
}
