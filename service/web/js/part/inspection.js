// Inspecting or testing a part, where that may do better than replacing it.

import { ask } from "../core/api.js";
import { fill, folded, h } from "../core/dom.js";
import { choiceField, numberField } from "../core/form.js";
import { singular } from "../core/numbers.js";
import { RENEWS, WATCHES } from "./study.js";

// Warning times vary. This shape puts nine in ten of them between 0.4 and 1.6 times the typical one.
const WARNING_SHAPE = 3;

export function inspectionFields(part) {
  const fields = h("div", { class: "fields" });
  const watch = choiceField(part, "watch", WATCHES, { label: "How it fails" });
  const field = (key, label, suffix, hint) => numberField(part, key, { label, suffix, hint });
  const money = part.currency || " ";
  const render = () =>
    fill(
      fields,
      watch,
      part.watch !== "none" && [
        field("inspectionCost", `One ${part.watch === "hidden" ? "test" : "inspection"} costs`, money),
        field("detection", "It finds what is there", "% of the time", "100 if left blank."),
      ],
      part.watch === "warning" &&
        field(
          "warningTime",
          "A defect typically shows for",
          part.unit,
          "Before the failure. Most are taken to show for 0.4 to 1.6 times that.",
        ),
      part.watch === "hidden" && [
        choiceField(part, "renews", RENEWS, { label: "A part that passes the test" }),
        field("hiddenTarget", "It must be in working order", "% of the time", "Give this, the loss, or both."),
        field(
          "hiddenLoss",
          "The loss while it lies failed",
          `${money} a ${singular(part.unit)}`,
          "How often it is needed, times the harm if it then fails to work.",
        ),
      ],
    );
  watch.addEventListener("input", () => (render(), watch.querySelector("select").focus()));
  render();
  return folded("Inspection", part.watch !== "none", fields);
}

/** The route and its request, but for the lifetime; or null if the part is not to be looked at. */
export function readInspection(reading, part, { costs, downtime }) {
  if (part.watch === "none") return null;
  const whole = (name) => costs[name] + (downtime ? downtime.cost_rate * downtime[name] : 0);
  const inspection = reading.number(part, "inspectionCost", "/costs/inspection");
  const detection = reading.share(part, "detection", "/detection", { all: true });
  if (part.watch === "warning") {
    const scale = reading.number(part, "warningTime", "/warning_time") / Math.LN2 ** (1 / WARNING_SHAPE);
    const priced = { inspection, preventive: whole("preventive"), failure: whole("failure") };
    return ["inspection/condition", {
      warning_time: { kind: "weibull", shape: WARNING_SHAPE, scale },
      costs: priced,
      detection,
    }];
  }
  const target = reading.share(part, "hiddenTarget", "/target_availability");
  const loss = reading.number(part, "hiddenLoss", "/costs/downtime", { optional: Boolean(part.hiddenTarget.trim()) });
  const priced = { inspection, replacement: whole("preventive"), downtime: loss ?? 0 };
  return ["inspection/failure-finding", {
    test_renews: part.renews === "yes",
    costs: priced,
    target_availability: target,
    detection,
  }];
}

/**
 * The best inspection or test, with `chosen` if it takes the place of the plan's advice. A hidden failure always needs
 * its test. An inspection must be cheaper, and cannot stand in where the interval is set by a limit or for uptime.
 */
export async function inspectionOf(asked, { lifetime, recommendation: advice }, signal) {
  if (!asked) return null;
  const [route, request] = asked;
  const result = await ask(route, { ...request, lifetime }, signal);
  if (!result.inspection) return { ...result, hidden: true, chosen: true };
  const barred = Boolean(advice.unlimited) || advice.objective === "availability";
  const cheaper = result.decision === "inspect" && result.inspection.cost_rate < (advice.cost_rate ?? Infinity);
  return { ...result.inspection, warnings: result.warnings, barred, chosen: cheaper && !barred };
}
