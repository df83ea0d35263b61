// What to order.

import { daysAfter, spokenDay } from "../core/dates.js";
import { columnsOf, h, table } from "../core/dom.js";
import { Reading } from "../core/form.js";
import { figure, percent } from "../core/numbers.js";
import { IN_A_YEAR } from "../core/terms.js";
import { nameOfType } from "../part/study.js";
import { todayOf } from "../plant/study.js";
import { optional } from "./request.js";

/** The spares follow each part's own day, so one more is needed for each job that a stop brings into their time. */
export function sparesTable(plant, entries, assets, spares, { horizon, level }) {
  const today = todayOf(plant);
  const rows = entries.map(({ type, rows }, place) => {
    const own = rows.map((row) => assets[row]);
    const times = own.map((asset) => asset.stopTime ?? (asset.due_in ?? Infinity) / asset.usage);
    const early = own.filter((asset) =>
      asset.stopTime <= horizon && (asset.due_in ?? Infinity) / asset.usage > horizon
    ).length;
    const [have, lead] = ["inStock", "leadTime"].map((key) => optional(new Reading(), type, key));
    const [need, wait] = [
      spares.stock[place] == null ? null : spares.stock[place] + early,
      times.reduce((a, b) => Math.min(a, b)) - lead,
    ];
    const short = have == null || need == null ? null : Math.max(Math.ceil(need - have), 0);
    const by = short === 0 || !(wait < 100 * horizon)
      ? null
      : wait <= 0
      ? "Now"
      : today
      ? spokenDay(daysAfter(today, (wait * 365.25) / IN_A_YEAR[plant.unit]))
      : `In ${figure(wait)}`;
    return [
      nameOfType(type),
      need == null ? null : spares.expected_demand[place] + early,
      need,
      have,
      short,
      by,
      spares.base_stock?.[place],
    ];
  });
  const titles = ["Part", "Expected use", "Need", "On the shelf", "Order", "Order by", "Keep"];
  const used = titles.map((_, column) => rows.some((row) => row[column] != null));
  const some = (cells) => cells.filter((_, column) => used[column]);
  return [
    table(
      "The spares",
      columnsOf(some(titles)),
      rows.map((row) => some(row).map((cell) => (typeof cell === "string" ? cell : figure(cell)))),
    ),
    h(
      "p",
      { class: "hint" },
      `Need: enough for failures and planned work, with a chance of ${percent(level)}. `,
      used[5] && "Order by: the first planned replacement, less the time for delivery. ",
      used[6] && "Keep: on the shelf and on order in the long run, if each part taken is reordered at once. ",
      !(used[3] && used[6]) &&
        h(
          "span",
          { class: "screen-only" },
          "Give a type's stock and time for delivery on its page, to see what to order and when.",
        ),
    ),
  ];
}
