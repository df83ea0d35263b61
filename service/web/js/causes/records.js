// The records with their causes: typed row by row, or read from a table.

import { button, fill, h, section, table } from "../core/dom.js";
import { choiceField, numberField } from "../core/form.js";
import { importNotes } from "../core/import-notes.js";
import { importer } from "../core/importer.js";
import { asTyped, counted, whole } from "../core/numbers.js";
import { unitFactor } from "../core/terms.js";
import { causeOf } from "./request.js";
import { addCause, nameOf, newRecord } from "./study.js";

const PAGE = 8;
const MOST_QUESTIONS = 5;

/** Why nothing should be worked out yet, if the records are the reason. */
export function recordsFault({ records, recordsUnit, unread, unit }) {
  if (unread) return "The records have not been read yet.";
  return records.length > 0 && Number.isNaN(unitFactor(recordsUnit, unit)) &&
    `The records are in ${recordsUnit}, and the study is in ${unit}. Change one of them.`;
}

export function recordsSection(study, edit, changed) {
  const [sheet, components] = [h("div"), h("div")];
  const undo = h("p", { role: "status", class: "undo" });
  const change = (act, removed, merge) => edit(act, removed, undo, merge);
  const focus = (selector) => sheet.querySelector(selector)?.focus();
  let [first, fresh] = [0, true];
  const source = importer(study, {
    label: "Or paste from a spreadsheet, in place of these rows",
    placeholder: "Age\tState\tCause\n90\tfailed\ttubes\n60\trunning",
    unit: () => study.unit,
    onFresh: () => (fresh = true),
    onPending: changed,
    onRead: offer,
  });

  /** Different components are not pooled unless someone chooses that. */
  function offer(result, name) {
    const several = result.groups.length > 1
      ? result.groups.toSorted((a, b) => b.records.age.length - a.records.age.length)
      : [];
    const groups = [...several, { name: "", records: result.records }];
    const held = { group: "0" };
    const take = () => {
      const group = groups[held.group];
      change(
        () => {
          study.records = rowsOf(group.records, study.causes);
          study.recordsUnit = result.reading.unit;
          study.recordsNotes = [`From ${name}${group.name && `, component ${group.name}`}.`, ...importNotes(result)];
          first = 0;
        },
        study.records.length > 0 && "the earlier records",
        !fresh,
      );
      fresh = false;
    };
    const chooser = several.length > 0 &&
      choiceField(held, "group", groups.map((group) => group.name || "All together"), { label: "Component" });
    if (chooser) chooser.addEventListener("input", (event) => (event.stopPropagation(), take()));
    fill(components, chooser);
    take();
  }

  const causeChoices = () => study.causes.map((cause, index) => [cause.id, nameOf(cause, index, "Cause")]);

  function row(record, index, extras) {
    const label = (what) => ({ label: `Row ${index + 1}, ${what}`, hideLabel: true });
    const outcome = choiceField(record, "cause", {}, label("what happened"));
    const select = outcome.querySelector("select");
    const unknown = record.failed && !causeOf(study, record);
    fill(
      select,
      h("option", { value: "" }, "Not failed"),
      unknown && h("option", { value: "?", disabled: true }, `Failed: ${record.recordedAs || "unknown"}?`),
      causeChoices().map(([value, name]) => h("option", { value }, `Failed: ${name}`)),
    );
    select.value = unknown ? "?" : record.failed ? record.cause : "";
    select.addEventListener("input", () => ((record.failed = select.value !== ""), fill(questions, unmatched())));
    return [
      numberField(record, "age", label("age")),
      outcome,
      numberField(record, "count", label("units")),
      ...extras.map(([key, title]) => numberField(record, key, label(title.toLowerCase()))),
      button("Remove", () => change(() => study.records.splice(index, 1), `row ${index + 1}`), {
        class: "link",
        "aria-label": `Remove row ${index + 1}`,
      }),
    ];
  }

  /** One question for all the failures that share a word which is no cause's name. */
  function unmatched() {
    const groups = Map.groupBy(
      study.records.filter((record) => record.failed && !causeOf(study, record)),
      (record) => JSON.stringify([record.recordedAs, record.cause]),
    );
    return [...groups.values()].slice(0, MOST_QUESTIONS).map((records) => {
      const word = records[0].recordedAs;
      const assign = (id) => records.forEach((record) => (record.cause = id));
      const settle = (act) => () => (change(act), focus(".note button, tbody input"));
      return h(
        "div",
        { class: "note" },
        h(
          "p",
          {},
          `Which cause is behind the ${counted(records.length, "rows")} with ${
            word ? `“${word}”` : "a failure and no cause"
          }?`,
        ),
        h(
          "div",
          { class: "actions" },
          causeChoices().map(([id, name]) => button(name, settle(() => assign(id)))),
          button("A new cause", settle(() => assign(addCause(study, word || undefined).id))),
        ),
      );
    });
  }

  function add() {
    change(() => (first = study.records.push(newRecord())));
    focus("tbody tr:last-child input");
  }

  function removeAll() {
    source.clear();
    fill(components);
    change(() => Object.assign(study, { records: [], recordsUnit: null, recordsNotes: [] }), "the records");
  }

  const questions = h("div");

  function render() {
    const { records } = study;
    first = PAGE * Math.floor(Math.max(0, Math.min(first, records.length - 1)) / PAGE);
    const last = Math.min(first + PAGE, records.length);
    const extras = [["entryAge", "Watched from"], ["lastOkAge", "Last seen working"]].filter(([key]) =>
      records.some((record) => record[key])
    );
    const titles = [
      `Age (${study.recordsUnit ?? study.unit})`,
      "What happened",
      "Units",
      ...extras.map(([, title]) => title),
      h("span", { class: "unseen" }, "Remove"),
    ];
    const turn = (label, step, disabled) =>
      button(label, () => (change(() => (first += step)), focus(`.${label.toLowerCase()}:enabled`)), {
        class: `link ${label.toLowerCase()}`,
        disabled,
      });
    fill(
      sheet,
      fill(questions, unmatched()),
      records.length
        ? h(
          "div",
          { class: "sheet lives" },
          table(
            "The lives on record",
            titles.map((title) => ({ title })),
            records.slice(first, last).map((record, index) => row(record, first + index, extras)),
            { grid: true },
          ),
        )
        : h("p", { class: "hint" }, "No records yet. The answer then rests on the experts alone."),
      records.length > PAGE &&
        h(
          "p",
          { class: "actions hint" },
          `Rows ${whole(first + 1)} to ${whole(last)} of ${whole(records.length)}`,
          turn("Previous", -PAGE, !first),
          turn("Next", PAGE, last === records.length),
        ),
      h("ul", { class: "hint notes" }, study.recordsNotes.map((note) => h("li", {}, note))),
      h(
        "p",
        { class: "actions" },
        button("Add a row", add),
        records.length > 0 && button("Remove the records", removeAll, { class: "link" }),
      ),
    );
  }

  /** Turn to the first row at fault, and say whether that is on another page. */
  function turnTo(faulty) {
    const index = study.records.findIndex((record) => faulty.has(record));
    if (index < 0 || (index >= first && index < first + PAGE)) return false;
    first = index;
    render();
    return true;
  }

  render();
  const lead = "Optional. Units that were replaced in time, or are still running, count as well as failures.";
  const element = section(
    { title: "Records", class: "screen-only", lead },
    h("div", { class: "beside" }, h("div", {}, sheet, undo), h("div", {}, source.element, components)),
  );
  return { element, render, turnTo, stop: source.stop };
}

const typed = (value) => asTyped(value && Number(value.toPrecision(12)));

function rowsOf(records, causes) {
  const named = (word) =>
    causes.find((cause, index) => nameOf(cause, index, "Cause").toLowerCase() === word.trim().toLowerCase());
  return records.age.map((age, row) => {
    const failed = records.failed[row];
    const recordedAs = (failed && records.cause?.[row]) || "";
    const cause = recordedAs ? named(recordedAs) : failed && causes.length === 1 && causes[0];
    return newRecord({
      age: typed(age),
      count: typed(records.count?.[row] ?? 1),
      failed,
      cause: cause?.id ?? "",
      recordedAs,
      entryAge: typed(records.entry_age?.[row] || null),
      lastOkAge: typed(records.last_ok_age?.[row]),
    });
  });
}
