// What a schedule rests on: each type's advice and warnings, and how the experts' answers have held up.

import { realToday, spokenDay } from "../core/dates.js";
import { columnsOf, folded, h, section, table } from "../core/dom.js";
import { warningTexts } from "../core/notes.js";
import { counted, figure, format, percent, whole } from "../core/numbers.js";
import { POLICIES } from "../core/terms.js";
import { hasCostFrom } from "../part/request.js";
import { adviceOf, evidenceOf, savingOf, warningsOf } from "../part/sentences.js";
import { nameOfType } from "../part/study.js";

const MOST_NAMED = 6;
const FROM_LOG = "A cost is the export's median, which leaves out lost production. A failure may cost far more.";

/** Types that share a warning word for word share its line. */
export function typeWarnings(plant, entries, others) {
  const names = new Map(warningTexts(others).map((text) => [text, []]));
  for (const { type, plan, inspection } of entries.filter((entry) => entry.plan)) {
    const logged = hasCostFrom(type, plant, "logged");
    for (const text of [...(logged ? [FROM_LOG] : []), ...warningTexts(warningsOf(plan, inspection))]) {
      (names.get(text) ?? names.set(text, []).get(text)).push(nameOfType(type));
    }
  }
  const subject = (those) =>
    those.length > 0 &&
    h(
      "strong",
      {},
      `${those.slice(0, MOST_NAMED).join(", ")}${
        those.length > MOST_NAMED ? ` and ${those.length - MOST_NAMED} more` : ""
      }: `,
    );
  const list = () =>
    h(
      "ul",
      { class: "warnings", "aria-label": "Warnings" },
      [...names].map(([text, those]) => h("li", {}, subject(those), text)),
    );
  return names.size > 0 &&
    [
      h("div", { class: "screen-only" }, folded(counted(names.size, "warnings"), names.size <= 3, list())),
      h("div", { class: "print-only" }, list()),
    ];
}

export function expertsSection(entries) {
  const experts = entries.find((entry) => entry.experts)?.experts;
  const answered = entries.some(({ plan }) => plan?.experts?.length);
  if (!experts?.length) {
    const note =
      "Once one name answers for two types or more, this shows how their answers have compared with the records.";
    return answered && section({ title: "The experts", class: "screen-only" }, h("p", { class: "hint" }, note));
  }
  const times = (value) => `${format(value, 2)}×`;
  const verdict = ({ lower, upper }) => (lower > 1 ? "Too hopeful" : upper < 1 ? "Too gloomy" : "No bias shown");
  const row = (
    { name, types, bias, error },
  ) => [
    name,
    verdict(bias),
    whole(types.length),
    times(bias.estimate),
    `${times(bias.lower)} to ${times(bias.upper)}`,
    percent(error),
  ];
  return section(
    { title: "The experts", lead: "How their answers have compared with the records. The advice corrects for this." },
    table(
      "The experts",
      columnsOf(["Expert", "So far", "Types", "Their lives over the true ones", "90% range", "Scatter"], 2),
      experts.map(row),
    ),
  );
}

export function basis(plant, entries) {
  const row = (entry) => {
    const { type, plan, sent, rows } = entry;
    const advice = plan ? [adviceOf(entry), savingOf(entry)].filter(Boolean).join("; ") : "Not planned";
    return [
      nameOfType(type),
      advice,
      evidenceOf(type),
      whole(rows.length),
      figure(sent.costs.preventive),
      figure(sent.costs.failure),
    ];
  };
  return section(
    { title: "What this rests on", class: "print-only" },
    h(
      "p",
      {},
      `${counted(plant.assets.columns.id.length, "parts")} from ${plant.assets.source}, usually replaced ${
        POLICIES[plant.policy].toLowerCase()
      }.`,
      plant.discount.trim() && ` Discounted at ${plant.discount}% a year.`,
      ` Made on ${spokenDay(realToday())} by Wearcast.`,
    ),
    entries.length > 0 &&
      table(
        "The types",
        columnsOf(["Part", "Advice", "Evidence", "In service", "Planned cost", "Failure cost"], 3),
        entries.map(row),
      ),
  );
}
