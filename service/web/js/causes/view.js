// Failure causes: which one matters, and whose judgement the records bear out.

import { latest } from "../core/api.js";
import { button, fill, h } from "../core/dom.js";
import { choiceField, textField } from "../core/form.js";
import { UNITS } from "../core/terms.js";
import { answerSections } from "./answer.js";
import { causesSection } from "./causes.js";
import { recordsSection } from "./records.js";

export function causesView({ causes: study }, keep) {
  const causes = causesSection(study, edit);
  const records = recordsSection(study, edit, changed, keep);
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
    const { pasted: _pasted, unread: _unread, ...held } = study;
    if (removed && !(merge && offer === place)) before = structuredClone(held);
    withdraw();
    change();
    [causes, records].forEach((each) => each.render());
    changed();
    if (!removed) return;
    const undo = button("Undo", () => edit(() => Object.assign(study, before)), { class: "link" });
    offer = fill(place, `Removed ${removed}. `, undo);
    if (document.activeElement === document.body) undo.focus();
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

  const unit = choiceField(study, "unit", UNITS, { label: "Ages are in" });
  unit.addEventListener("input", () => [causes, records, answer].forEach((each) => each.render()));
  // The records offer the causes by name.
  causes.element.addEventListener("input", () => records.render());
  const element = h(
    "div",
    { oninput: () => (withdraw(), changed()) },
    h(
      "div",
      { class: "heading" },
      h("h1", {}, "What makes this unit fail?"),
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
