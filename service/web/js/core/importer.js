// Pasting or dropping a table, and answering what the reader finds unclear in it.

import { latest, post } from "./api.js";
import { button, fileButton, fill, h, newId } from "./dom.js";
import { corrections } from "./import-corrections.js";
import { MEANINGS } from "./import-notes.js";
import { questions } from "./import-questions.js";
import { IN_A_YEAR } from "./terms.js";

// A text box grows slow with more than this, so a longer paste is taken as a file.
const LONGEST_PASTE = 100_000;

/**
 * A box to paste a table in, whose text is `model.pasted`, or to drop a file on. `onTable(blob, source, fresh)` gets
 * each version, and `fresh` says that it is another table, to which earlier answers do not apply.
 */
function dropzone(model, { label, placeholder, keep, onTable, onEmpty }) {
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
    h(
      "p",
      { class: "actions" },
      fileButton("Choose a file", ".csv,.tsv,.txt,.xlsx,.xls,.ods", take),
      h("span", { class: "hint" }, "or drop a CSV file or a spreadsheet here"),
    ),
  );
  return { element, readPasted, paste, take, clear: () => paste("") };
}

/**
 * `model.pasted` holds the typed table. `onRead(result, source)` gets each result of /v1/records/import,
 * `onPending(true)` says that a table is there but not yet read, and `onPending(false)` that it has gone.
 * With a `layout`, only that is read, and `onOtherLayout(file, source)` takes a table that turns out to have another.
 */
export function importer(model, { label, placeholder, unit, layout, onOtherLayout, onRead, onPending, keep }) {
  const status = h("div", { "aria-live": "polite" });
  let [file, source, answers] = [null, "", new URLSearchParams()];
  const zone = dropzone(model, {
    label,
    placeholder,
    keep,
    onTable: begin,
    onEmpty: cancel,
  });
  const { clear } = zone;

  const read = latest(
    async (signal) => {
      const query = new URLSearchParams(answers);
      if (IN_A_YEAR[unit()] && !query.has("unit")) query.set("unit", unit());
      if (layout) query.set("layout", layout);
      const bar = h("progress", { "aria-label": `Reading ${source}` });
      function onProgress(share) {
        if (share > 0) bar.value = share;
        if (!status.contains(bar)) fill(status, bar, button("Cancel", clear));
      }
      const result = await post("records/import", file, { query, signal, onProgress });
      const open = Boolean(status.querySelector(".corrections[open]"));
      fill(status, corrections(result, answers, answer, open));
      onRead(result, source);
    },
    (error) => fill(status, questions(error, answer, read), waysOut()),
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

  function answer(option, ...values) {
    if (option === "layout" && layout) return onOtherLayout(file, source);
    const meanings = Object.keys(MEANINGS).map((kind) => `${kind}_words`);
    if (meanings.includes(option)) meanings.forEach((name) => answers.delete(name, values[0]));
    else answers.delete(option);
    for (const value of values) answers.append(option, value);
    if (!status.querySelector(".corrections")) fill(status, h("p", { class: "hint" }, "Reading…"));
    onPending(true);
    read();
  }

  function waysOut() {
    const afresh = () => begin(file, source, true);
    return h(
      "p",
      { class: "actions" },
      answers.size > 0 && button("Start again", afresh, { class: "link" }),
      button("Leave it out", clear, { class: "link" }),
    );
  }

  return {
    ...zone,
    element: h("div", { oninput: (event) => event.stopPropagation() }, zone.element, status),
    stop: read.stop,
  };
}
