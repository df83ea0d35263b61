// A recommendation as the page shows it: the decision, its costs, how sure it is, and its warnings.

import { h } from "../core/dom.js";
import { warningList } from "../core/notes.js";
import { format, singular } from "../core/numbers.js";
import { headline, howSure, inService, remarks, warningsOf } from "./sentences.js";

const UNSTEADY = {
  detail: "The cost lies below its own 90% range, since a small chance of a very long life rules the average. Go by " +
    "the range, and check the longest lives.",
};

export function verdict(plan, { unit, currency }, costs, inspection) {
  const advice = plan.recommendation;
  const [decision, reasons] = headline(advice, unit, costs, inspection);
  const per = `${currency} per ${singular(unit)}`.trim();
  const money = (rate, digits = 3) => `${format(rate, digits)} ${per}`;
  const figure = (label, rate, note) =>
    rate != null &&
    h("div", {}, h("dt", {}, label), h("dd", {}, h("b", {}, format(rate)), ` ${per}`, note && h("small", {}, note)));
  const [[low, high], own] = [advice.uncertainty.cost_rate, !inspection?.chosen];
  const range = high != null && low !== high && `90% range ${format(low, 2)} to ${format(high, 2)}`;
  const unplanned = advice.policy === "minimal_repair" ? "Patching for ever" : "Running to failure";
  const others = remarks(advice, unit, money, inspection);
  return [
    h("p", { class: "verdict" }, h("strong", {}, decision), ` ${reasons}`),
    h(
      "dl",
      { class: "rates" },
      !own && figure(inspection.hidden ? "Testing" : "Inspecting", inspection.cost_rate),
      !inspection?.hidden && [
        advice.interval != null && figure(own ? "This plan" : "Replacing", advice.cost_rate, range),
        figure("Today's interval", advice.current?.cost_rate),
        figure(unplanned, advice.run_to_failure_cost_rate, advice.interval == null && range),
      ],
    ),
    others.length > 0 && h("p", {}, others.join(" ")),
    own && h("p", {}, h("strong", {}, "How sure is this? "), howSure(advice, unit, money)),
    own && inService(advice, unit) && h("p", {}, inService(advice, unit)),
    warningList([
      ...(own && advice.cost_rate != null && advice.cost_rate < 0.9 * low ? [UNSTEADY] : []),
      ...warningsOf(plan, inspection),
    ]),
  ];
}
