// What a fleet's plan rests on, for the printed report.

import { h, table } from "../core/dom.js";
import { counted, whole } from "../core/numbers.js";
import { POLICIES } from "../core/terms.js";
import { shortAdvice } from "../part/sentences.js";
import { usesRecords } from "./request.js";
import { assetCounts, typesInUse } from "./study.js";
import { givenLife, recordsTally } from "./types.js";

const MOST_TYPES = 100;

function lifeOf(type, unit) {
  const estimate = type.kind === "given"
    ? givenLife(type.given)
    : type.kind === "weibull"
    ? `Weibull, shape ${type.shape} and scale ${type.scale} ${unit}`
    : `1 in 5 fail by ${type.low}, most likely at ${type.mode}, 4 in 5 by ${type.high} ${unit}`;
  return usesRecords(type) ? `${estimate}; ${recordsTally(type.records)}` : estimate;
}

export function basis(fleet, plan) {
  const types = typesInUse(fleet);
  const titles = [
    { title: "Type" },
    ...["Parts", "Planned cost", "Failure cost"].map((title) => ({ title, numeric: true })),
    { title: "Life" },
    { title: "Plan" },
  ];
  const rows = types.slice(0, MOST_TYPES).map((type, index) => {
    const advice = plan.types[index].recommendation;
    return [
      type.name,
      whole(assetCounts(fleet).get(type.name)),
      type.preventive,
      type.failure,
      advice && lifeOf(type, fleet.unit),
      advice ? shortAdvice(advice, fleet.unit) : "not planned",
    ];
  });
  const discount = fleet.discount.trim()
    ? `${fleet.discount}% a year`
    : fleet.givenDiscountRate && "the loaded request's rate";
  return [
    h("h3", {}, "What this rests on"),
    h(
      "p",
      {},
      `${counted(plan.assets.id.length, "parts")} from ${fleet.assets.source}, replaced ${
        POLICIES[fleet.policy].toLowerCase()
      }.`,
      discount && ` Discounted at ${discount}.`,
    ),
    rows.length > 0 && table("The types", titles, rows),
    types.length > MOST_TYPES && h("p", {}, `These are the first ${MOST_TYPES} of ${counted(types.length, "types")}.`),
  ];
}
