// What a plan rests on, as the printed report states it.

import { h, table } from "../core/dom.js";
import { amount, format } from "../core/numbers.js";
import { IN_A_YEAR, POLICIES } from "../core/terms.js";
import { tallied } from "./records.js";

const OPTIONS = {
  plannedHours: "a planned stop takes # hours",
  failedHours: "a failure # hours",
  hourlyLoss: "an hour stopped costs #",
  maxChance: "at most #% may fail within an interval",
  maxRate: "at most # failures a year",
  minAvailable: "in service at least #%",
  inspectionCost: "a look costs #",
  detection: "it finds #%",
  warningTime: "a defect shows for # UNIT",
  hiddenTarget: "in working order #%",
  hiddenLoss: "lying failed costs # per unit of time",
};
const INSPECTING = Object.keys(OPTIONS).slice(6);

function inWords(expert, unit) {
  if (expert.kind === "histogram") {
    return `Of 100 parts, ${expert.counts.map((count) => format(count)).join("; ")} fail in periods of ${
      amount(expert.edges[1], unit, 6)
    }.`;
  }
  const by = (share, age) => `${format(100 * share)}% fail by ${format(age, 6)}`;
  if (expert.kind === "quantiles") {
    const points = expert.probabilities.map((share, index) => by(share, expert.ages[index]));
    return `${points.join(", ")} ${unit}${expert.shape ? `, with a shape of ${format(expert.shape)}` : ""}.`;
  }
  return `${by(expert.low_probability, expert.low)}, ${by(expert.high_probability, expert.high)}; most likely at ${
    amount(expert.mode, unit, 6)
  }.`;
}

export function basis(part, request, plan) {
  const cost = (value) => `${format(value, 9)} ${part.currency}`.trim();
  const age = (words, value) => (value == null ? "" : ` ${words} ${amount(value, part.unit, 6)}.`);
  const options = Object.entries(OPTIONS).filter(([key]) =>
    part[key].trim() && (part.watch !== "none" || !INSPECTING.includes(key))
  ).map(([key, words]) => words.replace("#", part[key]).replace("UNIT", part.unit));
  const rows = [
    ...(part.method === "given" ? [["Life", `As loaded from ${part.given.source}.`]] : request.lifetime
      ? [[
        "Life",
        `A Weibull of shape ${format(request.lifetime.shape, 6)} and scale ${
          amount(request.lifetime.scale, part.unit, 6)
        }.`,
      ]]
      : request.experts.map((
        expert,
      ) => [expert.name, `${inWords(expert, part.unit)} Weight ${format(expert.weight)}.`])),
    ...(part.family.trim() ? [["Family", part.family]] : []),
    [
      "Records",
      request.records
        ? `${tallied(request.records)}, from ${part.records?.source ?? part.given.source}${
          part.records?.group ? `: ${part.records.group}` : ""
        }.${
          part.leftOut.length ? ` Left out by hand: ${part.leftOut.map(({ age }) => format(age, 5)).join("; ")}.` : ""
        }`
        : "None.",
    ],
    [
      "Costs",
      `${cost(request.costs.preventive)} for a planned replacement, and ${cost(request.costs.failure)} for a failure.${
        request.discount_rate
          ? ` Discounted at ${format(100 * Math.expm1(request.discount_rate * (IN_A_YEAR[part.unit] ?? 1)))}% a year.`
          : ""
      }`,
    ],
    ...(options.length ? [["Also given", `${options.join("; ")}.`]] : []),
    [
      "Replaced",
      `${POLICIES[request.policy]}.${age("Today every", request.current_interval)}${
        age("The one in service has run", request.current_age)
      }`,
    ],
    [
      "Made",
      `${new Date().toLocaleDateString(undefined, { dateStyle: "long" })}, by Wearcast${
        plan.method ? `'s method “${plan.method.replaceAll("_", " ")}”` : ""
      }.`,
    ],
  ];
  return h(
    "div",
    { class: "print-only" },
    h("h3", {}, "What this rests on"),
    table("What this rests on", [{ title: "Source" }, { title: "Statement" }], rows),
  );
}
