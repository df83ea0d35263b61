// History: the plant's exports, and how they were read.

import { isDay } from "../core/dates.js";
import { fileButton, fill, folded, h, section } from "../core/dom.js";
import { dayField, numberField, Reading } from "../core/form.js";
import { importer } from "../core/importer.js";
import { failureNote, notify } from "../core/notes.js";
import { counted } from "../core/numbers.js";
import { Unreadable } from "../core/shape.js";
import { exchanged, undoButton } from "../core/undo.js";
import { unitNote } from "../core/units.js";
import { allRecords, tally } from "../part/study.js";
import { changesSection, snapshot } from "../plant/changes.js";
import { heading, planned, todayNote } from "../plant/frame.js";
import { leaveExample, loadHistory, loadList, plantOfRequest } from "../plant/loading.js";
import { assetsFault } from "../plant/planner.js";
import { assetRows, EXAMPLE, shape, todayOf } from "../plant/study.js";
import { jsonOf } from "../study.js";
import { wordsSection } from "./words.js";

export function historyView(study, page) {
  const { plant } = study;
  const [top, words, summary, changes] = [h("div"), h("div"), h("div"), h("div")];
  let [plans, earlier] = [null, null];

  /** Remember the plant as it is, before other files are read into it. */
  function onFresh() {
    if (plant.history.unread || plant.list.unread) return;
    const own = plant.assets && plant.assets.source !== EXAMPLE;
    earlier = own && { plant: structuredClone(plant), plan: plans && !assetsFault(plant) && snapshot(plant, plans) };
    leaveExample(plant);
  }

  const onRead = (load) => (result, source) => {
    load(plant, result, source);
    if (earlier) {
      // More files for the same day complete an export, and are no update of it.
      if (earlier.plan && (earlier.plan.asOf !== todayOf(plant) || !plant.assets.dated)) plant.before = earlier.plan;
      const previous = { plant: earlier.plant };
      const trade = () => (([study.plant, previous.plant] = [previous.plant, study.plant]), page.redraw());
      notify(
        h("p", { class: "note" }, `Read ${source}. Your choices, experts and costs have stayed. `, undoButton(trade)),
      );
      earlier = null;
    }
    changed();
  };

  const shared = { unit: () => plant.unit, onFresh, onPending: changed };
  const history = importer(plant.history, {
    ...shared,
    label: "Or paste from a spreadsheet: a row for each work order, or for each life",
    placeholder: "Asset\tComponent\tDate\tEvent\nPump 1\tSeal\t2024-08-14\tfailure",
    lasting: true,
    onRead: onRead(loadHistory),
  });
  const list = importer(plant.list, {
    ...shared,
    label: "Or paste a list: asset, type and age; or asset, shape, scale, age, planned cost and failure cost",
    placeholder: "Asset\tType\tAge\nPump 1\tSeal\t7",
    layout: "asset_list",
    onRead: onRead(loadList),
    onPending() {
      if (!plant.list.unread && plant.assets?.listed) unlist();
      changed();
    },
  });

  /** With the list gone, the history says again what is in service. */
  function unlist() {
    plant.assets = null;
    plant.history.unread = true;
    history.render();
  }

  async function openRequest(file) {
    try {
      const loaded = plantOfRequest(await jsonOf(file), file.name, plant);
      shape(loaded, "");
      const trade = exchanged(study, { plant: loaded });
      page.redraw();
      notify(
        h(
          "p",
          { class: "note" },
          `${file.name} has taken the plant's place. `,
          undoButton(() => (trade(), page.redraw())),
        ),
      );
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      notify(failureNote([`${file.name} was not loaded. ${error.message}`]));
    }
  }

  /** Ages that come from dates are worked out again up to the new day. Others are just taken to hold on it. */
  function todayField() {
    const held = { day: todayOf(plant).slice(0, 10) };
    const field = dayField(held, "day", { label: "Take as today" });
    const source = plant.assets.listed ? list : history;
    const use = (event) => {
      event.preventDefault();
      if (!isDay(held.day)) return;
      if (!plant.assets.dated) return ((plant.assets.asOf = held.day), changed());
      source.answer("as_of", held.day);
    };
    const fixed = plant.assets.dated && !(plant.assets.listed ? plant.list : plant.history).read;
    return !fixed &&
      h(
        "form",
        { class: "actions", onsubmit: use, oninput: (event) => event.stopPropagation() },
        field,
        h("button", {}, "Use this day"),
      );
  }

  function whatWasRead() {
    const { assets, unit } = plant;
    const types = plant.types.filter((type) => assetRows(plant).has(type.key) || type.records?.exported);
    const failures = types.reduce((sum, type) => sum + tally(allRecords(type))[0], 0);
    const notes = [...new Set([...(plant.history.notes ?? []), ...assets.notes, unitNote(assets, unit)])].filter(
      Boolean,
    );
    const counting = h("input", {
      type: "checkbox",
      checked: assets.counted,
      oninput: () => (assets.counted = counting.checked),
    });
    return section(
      { title: "What was read" },
      h(
        "p",
        { class: "verdict" },
        `${counted(assets.columns.id.length, "parts")} in service, of ${counted(types.length, "types")}, with ${
          counted(failures, "failures")
        } on record, from ${assets.source}.`,
      ),
      assetsFault(plant) && h("p", { class: "failure" }, assetsFault(plant)),
      todayNote(plant),
      todayOf(plant) &&
        h(
          "div",
          { class: "fields" },
          todayField(),
          !assets.dated &&
            numberField(plant, "usage", {
              label: "Parts run for",
              suffix: "% of the time",
              hint: "If their ages count running time. 100 if left blank.",
            }),
        ),
      assets.listed &&
        h(
          "label",
          { class: "tick" },
          counting,
          "Count the listed parts as records too, since the history lacks those still running",
        ),
      h("ul", { class: "hint notes" }, notes.map((note) => h("li", {}, note))),
      h("p", { class: "screen-only" }, h("a", { class: "button primary", href: "#parts" }, "Next: costs and parts")),
    );
  }

  function render() {
    const word = document.activeElement?.dataset?.word;
    const waiting = plant.history.unread || plant.list.unread;
    fill(top, heading("History", plant, page));
    fill(words, wordsSection(plant.history, history.answer));
    fill(summary, plant.assets && !waiting && whatWasRead());
    fill(changes);
    [...words.querySelectorAll("[data-word]")].find((each) => each.dataset.word === word)?.focus();
  }

  function changed() {
    page.keep();
    render();
    planner.refresh();
  }

  // The plans are made here too, so that the next export has something to be compared with.
  const planner = planned(plant, [changes], (made, complete) => {
    plans = made;
    if (complete && !assetsFault(plant)) fill(changes, changesSection(plant, made, page.redraw));
  });
  const lead =
    "Work orders, or a table of past lives, as your system exports them. Next month, drop in the new export: your choices, experts and costs stay.";
  const element = h(
    "div",
    { oninput: () => (new Reading().share(plant, "usage", "", { all: true }), page.keep(), planner.refresh()) },
    top,
    section(
      { title: "Your plant's export", lead },
      history.element,
      folded(
        "A separate list of the parts in service",
        Boolean(plant.list.pasted || plant.list.files.length),
        h("p", { class: "hint" }, "For a history that lacks them, or for no history at all."),
        list.element,
      ),
      h(
        "p",
        { class: "hint" },
        "No export? ",
        h("a", { href: "#parts" }, "Plan a part from experts alone"),
        ", or ",
        fileButton("load a request to the API", ".json,application/json", openRequest),
      ),
    ),
    words,
    summary,
    planner.status,
    changes,
  );
  render();
  return { element, stop: () => [history, list, planner].forEach((each) => each.stop()) };
}
