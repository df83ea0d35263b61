// Parts: every type's evidence, costs, family and advice.

import { button, columnsOf, fill, folded, h, section, table } from "../core/dom.js";
import { choiceField, numberField, textField } from "../core/form.js";
import { notify, warningTexts } from "../core/notes.js";
import { counted, figure, percent } from "../core/numbers.js";
import { pager } from "../core/pager.js";
import { POLICIES } from "../core/terms.js";
import { undoButton } from "../core/undo.js";
import { costSource, hasCostFrom } from "../part/request.js";
import { adviceOf, evidenceOf, savingOf, warningsOf } from "../part/sentences.js";
import { nameOfType } from "../part/study.js";
import { heading, linkTo, planned, usualCosts } from "../plant/frame.js";
import { addType, assetRows, belongs, freeKey, setCurrency } from "../plant/study.js";

export function partsView({ plant }, page) {
  const [holder, logged] = [h("div", { class: "types" }), h("div")];
  const wanted = { text: "" };
  let [types, cells, entries] = [[], new Map(), new Map()];

  /** The inputs of a row stay as they are while its advice comes and goes. */
  function row(type) {
    const name = nameOfType(type);
    const cost = (key, label) => numberField(type, key, { label: `${label} cost of ${name}`, hideLabel: true });
    const own = { advice: h("div"), costs: [cost("preventive", "Planned"), cost("failure", "Failure")] };
    cells.set(type, own);
    return [
      [
        h("a", { href: linkTo(type) }, name),
        h("small", {}, `${counted(assetRows(plant).get(type.key)?.length ?? 0, "parts")} in service`),
        !belongs(plant, type) &&
        button("Remove", () => remove(type), { class: "link", "aria-label": `Remove ${name}` }),
      ],
      evidenceOf(type),
      ...own.costs,
      type.unit === plant.unit
        ? textField(type, "family", { label: `Family of ${name}`, hideLabel: true })
        : `In ${type.unit}`,
      own.advice,
    ];
  }

  function report() {
    for (const [type, { advice, costs }] of cells) {
      ["preventive", "failure"].forEach((key, place) => {
        const source = costSource({ ...type, [key]: "" }, plant, key);
        costs[place].querySelector("input").placeholder = source === "usual"
          ? plant[key]
          : source
          ? `${figure(type.logged[key])} (log)`
          : "";
      });
      const entry = entries.get(type);
      if (!entry?.plan) {
        fill(
          advice,
          h(
            "span",
            { class: entry?.fault ? "error" : "hint" },
            entry?.fault ? `Not planned. ${entry.fault}` : "Planning…",
          ),
        );
        continue;
      }
      const { recommendation, alone } = entry.plan;
      const [warnings, sure] = [
        warningTexts(warningsOf(entry.plan, entry.inspection)),
        recommendation.uncertainty?.probability_worthwhile,
      ];
      const chance = recommendation.saving > 0 && !entry.inspection?.chosen && entry.plan.method &&
        `${percent(Math.min(sure, 0.999))} sure${recommendation.current ? " to beat running to failure" : ""}`;
      fill(
        advice,
        h("strong", {}, adviceOf(entry)),
        h("small", {}, [savingOf(entry), chance].filter(Boolean).join("; ")),
        alone &&
          h(
            "small",
            {},
            `Without the other types: ${
              alone.interval == null ? "run it to failure" : `every ${figure(alone.interval)} ${type.unit}`
            }`,
          ),
        warnings.length > 0 &&
          folded(
            counted(warnings.length, "warnings"),
            false,
            h("ul", { class: "notes" }, warnings.map((text) => h("li", {}, text))),
          ),
      );
    }
    const fromLog = plant.types.some((type) => hasCostFrom(type, plant, "logged"));
    fill(
      logged,
      fromLog &&
        h(
          "p",
          { class: "stale" },
          "Costs marked (log) are the export's medians. They leave out lost production, so a failure may cost far more. If it does, type its cost.",
        ),
    );
  }

  const pages = pager("types", 25, (from, to) => {
    cells = new Map();
    const columns = columnsOf(["Part", "Evidence", "Planned cost", "Failure cost", "Family", "Advice"], 6);
    fill(
      holder,
      types.length ? table("The types of part", columns, types.slice(from, to).map(row)) : h(
        "p",
        { class: "hint" },
        plant.types.length ? "No type matches." : "No types yet. Load an export under History, or add a part.",
      ),
    );
    report();
  });

  function select() {
    const text = wanted.text.trim().toLowerCase();
    types = plant.types.filter((type) => `${type.name} ${type.family}`.toLowerCase().includes(text));
    pages.show(types.length, 0);
  }

  function remove(type) {
    const place = plant.types.indexOf(type);
    function trade() {
      if (plant.types.includes(type)) plant.types.splice(plant.types.indexOf(type), 1);
      else {plant.types.splice(
          place,
          0,
          Object.assign(type, plant.types.some(({ key }) => key === type.key) && { key: freeKey(plant) }),
        );}
      page.redraw();
    }
    trade();
    notify(h("p", { class: "note" }, `Removed ${nameOfType(type)}. `, undoButton(trade))).querySelector("button")
      .focus();
  }

  function add() {
    const type = addType(plant);
    page.keep();
    location.hash = linkTo(type);
  }

  const planner = planned(plant, [logged], (plans) => {
    entries = new Map(plans.entries.map((entry) => [entry.type, entry]));
    report();
  });
  const money = { currency: plant.currency };
  const currency = textField(money, "currency", { label: "Currency" });
  currency.addEventListener("input", () => {
    setCurrency(plant, money.currency);
    for (const suffix of usual.querySelectorAll(".suffix")) suffix.textContent = money.currency;
  });
  const usual = h("div", { class: "fields" }, usualCosts(plant), currency);
  const finder = textField(wanted, "text", { label: "Find a type or family" });
  finder.addEventListener("input", (event) => (event.stopPropagation(), select()));
  const element = h(
    "div",
    { oninput: () => (page.keep(), planner.refresh()) },
    heading("Parts", plant, page),
    section(
      { title: "Usual costs", lead: "For every type that has none of its own.", class: "screen-only" },
      usual,
      folded(
        "More options",
        plant.policy !== "age" || Boolean(plant.discount),
        h(
          "div",
          { class: "fields" },
          choiceField(plant, "policy", POLICIES, { label: "Parts are replaced" }),
          numberField(plant, "discount", {
            label: "Discount rate",
            suffix: "% a year",
            hint: plant.givenDiscountRate ? "If blank, that of the loaded request." : "Optional.",
          }),
        ),
      ),
    ),
    section(
      {
        title: "Types",
        lead:
          "Open a type to check its records, add experts, or set limits. Types with the same word as their family learn from each other.",
      },
      plant.types.length > 10 && h("div", { class: "fields screen-only" }, finder),
      planner.status,
      logged,
      holder,
      pages.element,
      h(
        "p",
        { class: "actions screen-only" },
        h("a", { class: "button primary", href: "#schedule" }, "Next: the schedule"),
        button("Add a part", add),
      ),
    ),
  );
  select();
  return { element, stop: planner.stop };
}
