// Step 3: costs, policy and currency.

import { fill, h, section } from "../core/dom.js";
import { choiceField, numberField, textField } from "../core/form.js";
import { POLICIES } from "../core/terms.js";
import { METHODS } from "./study.js";

export function costsSection(part) {
  const fields = h("div");
  const onPolicy = () => {
    render();
    fields.querySelector("select").focus();
  };
  const render = () =>
    fill(
      fields,
      h(
        "div",
        { class: "fields" },
        numberField(part, "preventive", {
          label: "A planned replacement costs",
          hint: "Part, labour and planned downtime.",
        }),
        numberField(part, "failure", {
          label: "A failure costs",
          hint: `All of it: ${
            part.policy === "minimal_repair" ? "the patch" : "the new part"
          }, damage and lost output.`,
        }),
        textField(part, "currency", { label: "Currency" }),
        h("div", { oninput: onPolicy }, choiceField(part, "policy", POLICIES, { label: "The part is replaced" })),
        numberField(part, "currentInterval", {
          label: "Today it is replaced every",
          suffix: part.unit,
          hint: "Optional, to compare with.",
        }),
        numberField(part, "currentAge", {
          label: "The one in service has run",
          suffix: part.unit,
          hint: part.policy === "age"
            ? "Optional, to see when it is due."
            : "Optional. Count from the last planned replacement.",
        }),
      ),
      h(
        "details",
        { open: Boolean(part.discount) || part.method !== "auto" },
        h("summary", {}, "More options"),
        h(
          "div",
          { class: "fields" },
          numberField(part, "discount", { label: "Discount rate", suffix: "% a year", hint: "Optional." }),
          choiceField(part, "method", METHODS, { label: "Lifetime model" }),
        ),
      ),
    );
  render();
  return { element: section({ title: "Costs", step: 3, class: "screen-only" }, fields), render };
}
