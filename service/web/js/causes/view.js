// Failure causes: which one matters, and whose judgement the records bear out.

import { latest } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { textField } from "../core/form.js";
import { undoButton } from "../core/undo.js";
import { unitField } from "../core/units.js";
import { answerSections } from "./answer.js";
import { causesSection } from "./causes.js";
import { recordsSection } from "./records.js";
import { convertCauses } from "./study.js";

export function causesView({ causes: study }, { keep, redraw }) {
  const causes = causesSection(study, edit);
  const records = recordsSection(study, edit, changed);
  const answer = answerSections(study, { retry: changed, reveal });
  const title = h("p", { class: "print-only subject" });
  let [offer, before, revealing] = [null, null, false];
  const update = latest(async (signal) => {
    await answer.update(signal);
    causes.showFaults();
    if (revealing) focusFault();
  }, () => {});

  function refresh() {
    title.textContent = study.name;
    answer.outdate();
    update();
  }

  function changed() {
    keep();
    refresh();
  }

  /** Undo brings back the study as it was, so it is withdrawn as soon as there is something newer to lose. */
  function withdraw() {
    offer?.replaceChildren();
    offer = null;
  }

  /**
   * Change the study's structure. If that takes something away, `removed` names it, and `place` offers it back.
   * With `merge`, an Undo that is still on offer there keeps its target.
   */
  function edit(change, removed, place, merge = false) {
    if (removed && !(merge && offer === place)) before = typed();
    withdraw();
    change();
    shown();
    if (!removed) return;
    const undo = undoButton(() => {
      const other = before;
      before = typed();
      Object.assign(study, other);
      shown();
    });
    offer = fill(place, `Removed ${removed}. `, undo);
    if (document.activeElement === document.body) undo.focus();
  }

  function typed() {
    const { causes, records, recordsUnit, recordsNotes } = study;
    return structuredClone({ causes, records, recordsUnit, recordsNotes });
  }

  function shown() {
    [causes, records].forEach((each) => each.render());
    changed();
  }

  function focusFault() {
    revealing = false;
    const input = element.querySelector("[aria-invalid=true]");
    for (let fold = input?.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
    input?.focus();
  }

  /** A page of records that has just been turned to has no marks until it is read again. */
  function reveal(faulty) {
    revealing = records.turnTo(faulty);
    if (revealing) refresh();
    else focusFault();
  }

  const unit = unitField(study.unit, (...change) => convertCauses(study, ...change), redraw);
  // The records offer the causes by name.
  causes.element.addEventListener("input", () => records.render());
  const element = h(
    "div",
    { oninput: () => (withdraw(), changed()) },
    h(
      "div",
      { class: "heading" },
      h("h1", { tabindex: "-1" }, "What makes this unit fail?"),
      title,
      h("div", { class: "naming screen-only" }, textField(study, "name", { label: "Equipment" }), unit),
    ),
    answer.summary,
    study.source && h("p", { class: "hint source" }, study.source),
    causes.element,
    records.element,
    answer.details,
    answer.reminder,
  );
  refresh();
  return { element, stop: () => [update.stop, records.stop].forEach((stop) => stop()) };
}
