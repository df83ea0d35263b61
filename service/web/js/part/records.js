// Step 2: the failures and removals on record, and how they were read.

import { button, fill, h, section, table } from "../core/dom.js";
import { choiceField } from "../core/form.js";
import { importNotes } from "../core/import-notes.js";
import { importer } from "../core/importer.js";
import { counted, format, whole } from "../core/numbers.js";
import { unitFactor } from "../core/terms.js";
import { chosenRecords } from "./study.js";

const SHOWN_ROWS = 8;

export function tally({ age, failed, count }) {
  const units = (wanted) => age.reduce((sum, _, row) => sum + (failed[row] === wanted ? (count?.[row] ?? 1) : 0), 0);
  return `${counted(units(true), "failures")}, and ${counted(units(false), "parts")} removed or still running`;
}

/** Why no plan should be made yet, if the records are the reason. */
export function recordsFault({ records, unread, unit }) {
  if (unread) return "The records in step 2 have not been read yet.";
  if (records && Number.isNaN(unitFactor(records.unit, unit))) {
    return `The records are in ${records.unit}, and the study is in ${unit}. Change one of them.`;
  }
  return null;
}

export function recordsSection(part, changed, keep) {
  const summary = h("div");
  const edit = (changes) => {
    Object.assign(part, changes);
    render();
    changed();
  };
  const source = importer(part, {
    label: "Paste from a spreadsheet: a row for each part, or for each work order",
    placeholder: "Age\tState\n8.5\tfailed\n12\treplaced\n6\trunning",
    unit: () => part.unit,
    keep,
    onPending: (unread) => edit({ unread }),
    onRead: (result, name) => edit({ unread: false, records: stored(result, name) }),
  });

  function render() {
    const { records, unit } = part;
    const chosen = chosenRecords(part);
    summary.ariaBusy = String(part.unread);
    if (!chosen) {
      return fill(summary, h("p", { class: "hint" }, "No records yet. The answer then rests on the experts alone."));
    }
    const comparable = !Number.isNaN(unitFactor(records.unit, unit));
    const choices = Object.fromEntries(records.groups.map(({ name }) => [name, name || "All together"]));
    const group = records.groups.length > 1 && choiceField(records, "group", choices, { label: "Component" });
    if (group) group.addEventListener("input", () => (render(), summary.querySelector("select").focus()));
    const rows = chosen.age.slice(0, SHOWN_ROWS).map((
      age,
      row,
    ) => [chosen.failed[row] ? "Failed" : "Not failed", format(age, 5), whole(chosen.count?.[row] ?? 1)]);
    const ages = !records.unit
      ? `Ages are taken to be in ${unit}.`
      : records.unit !== unit && comparable && `Ages were converted from ${records.unit} to ${unit}.`;
    fill(
      summary,
      group,
      h(
        "div",
        { class: "spread" },
        h("p", {}, h("strong", {}, tally(chosen)), `, from ${records.source}.`),
        button("Remove the records", remove, { class: "link" }),
      ),
      !comparable && h("p", { class: "error" }, recordsFault({ records, unit })),
      h("ul", { class: "hint notes" }, [...records.notes, ages].map((note) => note && h("li", {}, note))),
      h(
        "details",
        { open: records.notes.length > 0 },
        h("summary", {}, chosen.age.length > SHOWN_ROWS ? `The first ${SHOWN_ROWS} lives` : "The lives"),
        table("The lives on record", [{ title: "State" }, {
          title: `Age (${comparable ? unit : records.unit})`,
          numeric: true,
        }, { title: "Parts", numeric: true }], rows),
      ),
    );
  }

  function remove() {
    const { records } = part;
    part.records = null;
    source.clear();
    summary.append(button("Undo", () => edit({ records }), { class: "link" }));
    summary.lastChild.focus();
  }

  // A file is not kept, so only a pasted table can be taken up again where it was left.
  if (part.unread && part.pasted) queueMicrotask(source.readPasted);
  else part.unread = false;
  render();
  const lead = "Optional. Parts that were replaced in time, or are still running, count as well as failures.";
  return {
    element: section(
      { title: "Records", step: 2, class: "screen-only", lead },
      h("div", { class: "beside" }, source.element, summary),
    ),
    render,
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
