// Step 2: the failures and removals on record, how they were read, and those that are left out.

import { button, columnsOf, fill, folded, h, section, table } from "../core/dom.js";
import { choiceField } from "../core/form.js";
import { importNotes } from "../core/import-notes.js";
import { importer, sourceOf } from "../core/importer.js";
import { counted, format, whole } from "../core/numbers.js";
import { exchanged, undoButton } from "../core/undo.js";
import { factorOf, unitNote } from "../core/units.js";
import { faultOf, isStated } from "./request.js";
import { allRecords, chosenRecords, isLife, tally } from "./study.js";

const SHOWN_ROWS = 8;

export function tallied(records) {
  const [failures, others] = tally(records);
  return `${counted(failures, "failures")}, and ${counted(others, "parts")} removed or still running`;
}

export function recordsSection(part, changed) {
  const [summary, doubts, undo] = [h("div"), h("div"), h("p", { role: "status", class: "undo" })];
  let earlier = null;
  const edited = () => (render(), changed());

  /** Offer what `earlier` holds back, with its table and the choices made about it. */
  function offerBack(message) {
    const now = { ...sourceOf(part), records: part.records };
    Object.assign(part, earlier);
    const trade = exchanged(part, now);
    fill(undo, message, " ", undoButton(() => (trade(), source.render(), edited())));
    earlier = null;
  }

  const source = importer(part, {
    label: "Paste from a spreadsheet: a row for each part, or for each work order",
    placeholder: "Age\tState\n8.5\tfailed\n12\treplaced\n6\trunning",
    unit: () => part.unit,
    onFresh: () => (earlier ??= part.records && { ...sourceOf(part), unread: false, records: part.records }),
    onPending: edited,
    onRead(result, name) {
      part.records = { ...stored(result, name), scale: earlier ? 1 : part.records?.scale };
      if (earlier) offerBack(`These replaced the records from ${earlier.records.source}.`);
      edited();
    },
  });

  function remove() {
    source.clear();
    part.records = null;
    offerBack("Removed the records.");
    edited();
    undo.lastChild.focus();
  }

  function render() {
    const { records, unit } = part;
    const chosen = chosenRecords(part);
    summary.ariaBusy = String(part.unread);
    showDoubts([]);
    if (!chosen) {
      return fill(summary, h("p", { class: "hint" }, "No records yet. The answer then rests on the experts alone."));
    }
    const comparable = !Number.isNaN(factorOf(records, unit));
    const choices = Object.fromEntries(records.groups.map(({ name }) => [name, name || "All together"]));
    const group = records.groups.length > 1 && choiceField(records, "group", choices, { label: "Component" });
    if (group) group.addEventListener("input", () => (render(), summary.querySelector("select").focus()));
    const rows = chosen.age.slice(0, SHOWN_ROWS).map((
      age,
      row,
    ) => [chosen.failed[row] ? "Failed" : "Not failed", format(age, 5), whole(chosen.count?.[row] ?? 1)]);
    const notes = [
      ...records.notes,
      unitNote(records, unit),
      isStated(part) && "They are not used with a known lifetime.",
    ];
    fill(
      summary,
      group,
      h(
        "div",
        { class: "spread" },
        h("p", {}, h("strong", {}, tallied(chosen)), `, from ${records.source}.`),
        records.exported
          ? h("a", { href: "#history" }, "How it was read")
          : button("Remove the records", remove, { class: "link" }),
      ),
      !comparable && h("p", { class: "error" }, faultOf(part)),
      h("ul", { class: "hint notes" }, notes.map((note) => note && h("li", {}, note))),
      folded(
        chosen.age.length > SHOWN_ROWS ? `The first ${SHOWN_ROWS} lives` : "The lives",
        records.notes.length > 0,
        table("The lives on record", columnsOf(["State", `Age (${comparable ? unit : records.unit})`, "Parts"]), rows),
      ),
    );
  }

  /** The lives that the plan doubts, each to be left out, and those that have been, each to be put back. */
  function showDoubts(suspects) {
    const records = allRecords(part);
    const out = part.leftOut.filter((life) => records?.age.some((_, row) => isLife(life, records, row)));
    const said = ({ age, failed }) => `${failed ? "Failed" : "Not failed"} at ${format(age, 5)} ${part.unit}`;
    const item = (life, label, leftOut) => {
      const act = () => ((part.leftOut = leftOut()), edited(), doubts.querySelector("button")?.focus());
      return h(
        "li",
        {},
        `${said(life)}. `,
        button(label, act, { class: "link", "aria-label": `${label}: ${said(life)}` }),
      );
    };
    const list = (title, items) =>
      items.length > 0 && h("div", { class: "note" }, h("strong", {}, title), h("ul", { class: "notes" }, items));
    const focused = doubts.contains(document.activeElement);
    fill(
      doubts,
      list(
        "Probably mistakes, such as a missed work order leaves",
        suspects.slice(0, 20).map((life) => item(life, "Leave it out", () => [...part.leftOut, life])),
      ),
      list(
        "Left out",
        out.map((life) => item(life, "Put it back", () => part.leftOut.filter((each) => each !== life))),
      ),
    );
    if (focused) doubts.querySelector("button")?.focus();
  }

  const showSuspects = (plan, { records }) =>
    showDoubts(
      (part.records && plan.suspect_records || []).map((row) => ({
        age: records.age[row],
        failed: Boolean(records.failed[row]),
      })),
    );

  render();
  const lead = "Parts that were replaced in time, or are still running, count as well as failures.";
  const account = h("div", {}, summary, undo, doubts);
  const content = part.records?.exported ? account : h("div", { class: "beside" }, source.element, account);
  return {
    element: section({ title: "Records", step: 2, class: "screen-only", lead }, content),
    showSuspects,
    stop: source.stop,
  };
}

/** Different components are not pooled unless someone chooses that, so the one with most lives comes first. */
function stored(result, source) {
  const several = result.groups.length > 1
    ? result.groups.toSorted((a, b) => b.records.age.length - a.records.age.length)
    : [];
  const groups = [...several, { name: "", records: result.records }];
  return { source, unit: result.reading.unit, group: groups[0].name, notes: importNotes(result), groups };
}
