// Pasting or dropping a plain list of assets, and answering what is unclear in it.

import { latest } from "../core/api.js";
import { button, fill, h } from "../core/dom.js";
import { choiceField } from "../core/form.js";
import { dropzone } from "../core/importer.js";
import { failureNote } from "../core/notes.js";
import { LIST_ROLES, readList, Unclear } from "./list-reader.js";

/** A file's text, in the encodings that spreadsheets save. Null for a workbook. */
export async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  if ((bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) || (bytes[0] === 0xd0 && bytes[1] === 0xcf)) {
    return null;
  }
  const encoding = bytes[0] === 0xff || bytes[1] === 0
    ? "utf-16le"
    : bytes[0] === 0xfe || bytes[0] === 0
    ? "utf-16be"
    : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** As `importer`. `onHistory(file, source)` takes a table that turns out to be a history. */
export function listSource(model, { onRead, onPending, onHistory, keep }) {
  const status = h("div", { "aria-live": "polite" });
  let [file, source, answers] = [null, "", {}];

  const read = latest(
    async (signal) => {
      const content = await textOf(file);
      signal.throwIfAborted();
      try {
        if (content === null) {
          throw new Unclear(
            "A list cannot be read from a workbook. Copy its cells and paste them here, or save it as CSV.",
            [["It is a history: read it so", { history: true }]],
          );
        }
        const list = readList(content, answers);
        fill(status, corrections(list));
        onRead(list, source);
      } catch (error) {
        if (!(error instanceof Unclear)) throw error;
        fill(status, question(error));
      }
    },
    () => {},
    300,
  );

  function answer(given) {
    if (given.history) return onHistory(file, source);
    Object.assign(answers, given);
    onPending(true);
    read();
  }

  function question({ message, replies }) {
    const afresh = Object.keys(answers).length > 0 &&
      button("Start again", () => answer(answers = {}), { class: "link" });
    const giveUp = button("Leave it out", zone.clear, { class: "link" });
    if (!replies.length) return [failureNote([message]), afresh, giveUp];
    return h(
      "div",
      { class: "note", role: "group", "aria-label": "A question about the list" },
      h("p", {}, message),
      h(
        "div",
        { class: "actions" },
        replies.map(([label, given]) => button(label, () => answer(given))),
        afresh,
        giveUp,
      ),
    );
  }

  function corrections({ headers, at }) {
    return h(
      "details",
      {},
      h("summary", {}, "Read it differently"),
      h(
        "div",
        { class: "fields" },
        Object.entries(LIST_ROLES).map(([role, label]) => {
          const held = { place: String(at[role] ?? -1) };
          const field = choiceField(held, "place", { ...headers, "-1": "(none)" }, { label });
          field.addEventListener("input", () => answer({ [role]: Number(held.place) }));
          return field;
        }),
      ),
    );
  }

  const zone = dropzone(model, {
    label: "Paste from a spreadsheet: asset, type and age; or asset, shape, scale, age, planned cost and failure cost",
    placeholder: "Asset\tType\tAge\nPump 1\tSeal\t7\nPump 2\tSeal\t12.5",
    accept: ".csv,.tsv,.txt",
    hint: "or drop a CSV file here",
    keep,
    onTable(next, name, fresh) {
      [file, source] = [next, name];
      answer(fresh ? (answers = {}) : {});
    },
    onEmpty() {
      read.stop();
      answers = {};
      fill(status);
      onPending(false);
    },
  });
  return {
    ...zone,
    element: h("div", { oninput: (event) => event.stopPropagation() }, zone.element, status),
    stop: read.stop,
  };
}
