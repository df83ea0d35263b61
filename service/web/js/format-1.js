// Opening a study of format 1, which had one part, failure causes and a fleet apart from each other.

import * as causes from "./causes/study.js";
import { blankSource } from "./core/importer.js";
import { flag, listOf, object, oneOf, orNull, text, texts } from "./core/shape.js";
import { newExpert, newType } from "./part/study.js";
import { blank, freeKey } from "./plant/study.js";

// Only what the migration itself relies on. The rest is checked in its new place.
const shape = object({
  part: object({ ...texts("name", "discount"), experts: listOf(object({})) }),
  causes: object({}),
  fleet: object({
    ...texts("name", "discount"),
    list: object(texts("pasted")),
    history: object(texts("pasted")),
    unread: flag,
    assets: orNull(object({ notes: listOf(text) })),
    types: listOf(
      object({
        ...texts("name", "low", "mode", "high"),
        kind: oneOf("three_point", "weibull", "given"),
        records: orNull(object({})),
      }),
    ),
  }),
});

const METHODS = { three_point: "auto", weibull: "known", given: "given" };

function ofFleetType({ kind, low, mode, high, records, ...others }, { unit, currency }) {
  const { columns, ...origin } = records ?? {};
  return newType(others.name, {
    ...others,
    unit,
    currency,
    method: METHODS[kind],
    experts: low + mode + high ? [newExpert("Expert 1", { low, mode, high })] : [],
    records: records
      ? { ...origin, exported: true, group: "", notes: [], groups: [{ name: "", records: columns }] }
      : null,
  });
}

/** The one part becomes the plant's first type, with its own unit and no assets. Unknown fields are kept. */
export function fromFormat1(study) {
  shape(study, "");
  const { part, fleet: { loading, unread, list, history, assets, types, ...fleet }, ...others } = study;
  const own = newType("", {
    ...part,
    experts: part.experts.map((expert) => newExpert("", expert)),
    // A blank rate now means the plant's.
    discount: part.discount.trim() || !(fleet.discount.trim() || fleet.givenDiscountRate) ? part.discount : "0",
  });
  const source = (held, name) => ({ ...blankSource(), ...held, unread: unread && loading === name });
  // The day that the ages count to was kept only as a sentence.
  const asOf = assets?.notes.map((note) => /, up to (\d{4}-\d\d-\d\d[^.]*)\.$/.exec(note)?.[1]).find(Boolean) ?? "";
  const plant = {
    ...blank(),
    ...fleet,
    list: source(list, "asset_list"),
    history: source(history, "history"),
    assets: assets
      ? { ...assets, asOf, dated: Boolean(asOf), listed: loading === "asset_list" && Boolean(list.pasted) }
      : null,
    types: types.map((type) => ofFleetType(type, fleet)),
  };
  plant.types.unshift({ ...own, key: freeKey(plant) });
  return { ...others, decimal: null, plant, causes: { ...causes.addedInFormat2(), ...study.causes } };
}
