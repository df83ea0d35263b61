// Step 3: costs and policy, and the options that most parts do without.

import { fill, folded, h, section } from "../core/dom.js";
import { choiceField, numberField, textField } from "../core/form.js";
import { figure } from "../core/numbers.js";
import { POLICIES } from "../core/terms.js";
import { belongs, setCurrency } from "../plant/study.js";
import { inspectionFields } from "./inspection.js";
import { costSource } from "./request.js";
import { METHODS, OBJECTIVES } from "./study.js";

export function costsSection(part, plant, redraw) {
  const content = h("div");
  const field = (key, label, suffix, hint) => numberField(part, key, { label, suffix, hint });
  const group = (title, open, ...fields) => folded(title, open, h("div", { class: "fields" }, fields));
  const anyOf = (...keys) => keys.some((key) => part[key]);

  function cost(key, label, hint) {
    const source = costSource({ ...part, [key]: "" }, plant, key);
    const otherwise = {
      usual: "If blank, the plant's usual cost.",
      logged: "If blank, the export's median, which leaves out lost output.",
    };
    const placeholder = source === "usual" ? plant[key] : source && figure(part.logged[key]);
    return numberField(part, key, { label, placeholder, hint: [hint, otherwise[source]].filter(Boolean).join(" ") });
  }

  /** A choice that changes which other fields there are. */
  function choice(key, choices, label, again) {
    const element = choiceField(part, key, choices, { label });
    element.dataset.choice = key;
    element.addEventListener("input", () => {
      again();
      const select = document.querySelector(`[data-choice=${key}] select`);
      select.closest("details")?.setAttribute("open", "");
      select.focus();
    });
    return element;
  }

  function render() {
    const [policy, money] = [part.policy || plant.policy, part.currency || " "];
    const currency = textField(part, "currency", { label: "Currency" });
    currency.addEventListener("input", () => belongs(plant, part) && setCurrency(plant, part.currency));
    const { given, ...methods } = METHODS;
    fill(
      content,
      h(
        "div",
        { class: "fields" },
        cost("preventive", "A planned replacement costs", "Part, labour and planned downtime."),
        cost(
          "failure",
          "A failure costs",
          `All of it: ${policy === "minimal_repair" ? "the patch" : "the new part"}, damage and lost output.`,
        ),
        currency,
        choice(
          "policy",
          { "": `As usual: ${POLICIES[plant.policy].toLowerCase()}`, ...POLICIES },
          "The part is replaced",
          render,
        ),
        field("currentInterval", "Today it is replaced every", part.unit, "Optional, to compare with."),
        field(
          "currentAge",
          "The one in service has run",
          part.unit,
          policy === "age" ? "Optional, to see when it is due." : "Optional. Count from the last planned replacement.",
        ),
      ),
      group(
        "Downtime and limits",
        anyOf("plannedHours", "failedHours", "hourlyLoss", "maxChance", "maxRate", "minAvailable"),
        field("plannedHours", "A planned stop takes", "hours"),
        field("failedHours", "A breakdown takes", "hours"),
        field(
          "hourlyLoss",
          "An hour stopped loses",
          money,
          "On top of the costs above, which should then leave it out.",
        ),
        field("maxChance", "Chance of failing within an interval, at most", "%"),
        field("maxRate", "Failures of one part, at most", "a year"),
        field("minAvailable", "Availability, at least", "%"),
        choiceField(part, "objective", OBJECTIVES, { label: "Choose the interval for" }),
      ),
      inspectionFields(part),
      belongs(plant, part) && group(
        "Spares and shutdowns",
        anyOf("leadTime", "inStock", "shutdownCost", "hours"),
        field("leadTime", "Delivery takes", part.unit),
        field("inStock", "On the shelf", "parts"),
        field("shutdownCost", "In a shutdown, a replacement costs", money, "With no lost output."),
        field("hours", "The work takes", "hours"),
      ),
      group(
        "More options",
        anyOf("discount") || part.method !== "auto",
        field("discount", "Discount rate", "% a year", plant.discount ? "If blank, the plant's." : "Optional."),
        choice("method", part.given ? { ...methods, given } : methods, "Lifetime model", redraw),
        part.method === "known" && [field("shape", "Its shape"), field("scale", "Its scale", part.unit)],
      ),
    );
  }
  render();
  return section({ title: "Costs", step: 3, class: "screen-only" }, content);
}
