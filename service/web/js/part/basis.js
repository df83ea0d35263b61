// What a plan rests on, as the printed report states it.

import { h, table } from "../core/dom.js";
import { amount, format, percent } from "../core/numbers.js";
import { POLICIES } from "../core/terms.js";
import { tally } from "./records.js";

function inWords(expert, unit) {
  if (expert.kind === "histogram") {
    return `Of 100 parts, ${expert.counts.map((count) => format(count)).join("; ")} fail in periods of ${
      amount(expert.edges[1], unit, 6)
    }.`;
  }
  const by = (share, age) => `${percent(share)} fail by ${format(age, 6)}`;
  return `${by(expert.low_probability, expert.low)}, ${by(expert.high_probability, expert.high)}; most likely at ${
    amount(expert.mode, unit, 6)
  }.`;
}

export function basis(part, request, plan) {
  const cost = (value) => `${format(value, 9)} ${part.currency}`.trim();
  const age = (words, value) => (value == null ? "" : ` ${words} ${amount(value, part.unit, 6)}.`);
  const rows = [
    ...request.experts.map((expert) => [expert.name, `${inWords(expert, part.unit)} Weight ${format(expert.weight)}.`]),
    [
      "Records",
      request.records
        ? `${tally(request.records)}, from ${part.records.source}${part.records.group && `: ${part.records.group}`}.`
        : "None.",
    ],
    [
      "Costs",
      `${cost(request.costs.preventive)} for a planned replacement, and ${cost(request.costs.failure)} for a failure.${
        request.discount_rate ? ` Discounted at ${part.discount}% a year.` : ""
      }`,
    ],
    [
      "Replaced",
      `${POLICIES[request.policy]}.${age("Today every", request.current_interval)}${
        age("The one in service has run", request.current_age)
      }`,
    ],
    [
      "Made",
      `${new Date().toLocaleDateString(undefined, { dateStyle: "long" })}, by Wearcast's method “${
        plan.method.replaceAll("_", " ")
      }”.`,
    ],
  ];
  return h(
    "div",
    { class: "print-only" },
    h("h3", {}, "What this rests on"),
    table("What this rests on", [{ title: "Source" }, { title: "Statement" }], rows),
  );
}
