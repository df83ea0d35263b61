// Step 3: the policy, and how far to look ahead.

import { fill, h, section } from "../core/dom.js";
import { choiceField, numberField, textField } from "../core/form.js";
import { format, singular } from "../core/numbers.js";
import { POLICIES } from "../core/terms.js";

export function outlookSection(fleet, onCurrency) {
  const fields = h("div", { class: "fields" });

  function render() {
    const currency = textField(fleet, "currency", { label: "Currency" });
    currency.addEventListener("input", onCurrency);
    const given = fleet.givenDiscountRate &&
      `If blank, the loaded request's rate of ${format(fleet.givenDiscountRate)} per ${singular(fleet.unit)}.`;
    fill(
      fields,
      choiceField(fleet, "policy", POLICIES, { label: "Parts are replaced" }),
      numberField(fleet, "horizon", {
        label: "Forecast the next",
        suffix: fleet.unit,
        hint: "Leave blank for no forecast.",
      }),
      numberField(fleet, "period", {
        label: "In periods of",
        suffix: fleet.unit,
        hint: "Each part's risk is for one such period.",
      }),
      currency,
      numberField(fleet, "discount", { label: "Discount rate", suffix: "% a year", hint: given || "Optional." }),
    );
  }
  render();
  return { element: section({ title: "Policy and outlook", step: 3, class: "screen-only" }, fields), render };
}
