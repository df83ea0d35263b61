// A study: a plant, and one piece of equipment's causes of failure. docs/page.md describes its file.

import * as causes from "./causes/study.js";
import { LOCAL_DECIMAL, TWOFOLD } from "./core/numbers.js";
import { object, orNull, text, Unreadable } from "./core/shape.js";
import { fromFormat1 } from "./format-1.js";
import * as plant from "./plant/study.js";

const FORMAT = "wearcast-study";
const VERSION = 2;

const studyOf = (parts) => ({ format: FORMAT, version: VERSION, decimal: LOCAL_DECIMAL, ...parts });

export const exampleStudy = () => studyOf({ plant: plant.example(), causes: causes.example() });

export const blankStudy = () => studyOf({ plant: plant.blank(), causes: causes.blank() });

/** Fields that hold names or loaded data, and never a typed number. */
const NOT_TYPED = new Set(
  "name key id family currency source group groups notes recordsNotes recordedAs cause pasted files answers read assets given before"
    .split(" "),
);

/** Text such as 1,250 means what it did in the browser that it was typed in. Where that is not known, it is queried. */
function settleMarks(holder, decimal) {
  for (const [key, value] of Object.entries(holder)) {
    if (NOT_TYPED.has(key) || !value) continue;
    if (typeof value === "object") settleMarks(value, decimal);
    const [, whole, mark, rest] = (typeof value === "string" && TWOFOLD.exec(value.trim())) || [];
    if (!mark || (!decimal && mark === LOCAL_DECIMAL)) continue;
    holder[key] = !decimal ? `${value} ?` : mark === decimal ? `${whole}${mark}${rest}0` : whole + rest;
  }
}

/** The study in today's format, if this release can show all of it. What is passed in is not changed. */
export function checked(stored) {
  if (stored?.format !== FORMAT) throw new Unreadable("It is not a Wearcast study.");
  if (![1, VERSION].includes(stored.version)) {
    throw new Unreadable(
      `It is in format ${stored.version}, and this Wearcast reads formats 1 and ${VERSION}. Upgrade to open it.`,
    );
  }
  const study = stored.version === 1 ? fromFormat1(structuredClone(stored)) : structuredClone(stored);
  object({ decimal: orNull(text), plant: plant.shape, causes: causes.shape })(study, "");
  if (study.decimal !== LOCAL_DECIMAL) settleMarks(study, study.decimal);
  return Object.assign(study, { version: VERSION, decimal: LOCAL_DECIMAL });
}

const sourcesOf = (
  { plant, causes },
) => [plant?.history, plant?.list, causes, ...(Array.isArray(plant?.types) ? plant.types : [])];

const filesOf = (study) => sourcesOf(study).flatMap((source) => (Array.isArray(source?.files) ? source.files : []));

const inBase64 = (data) =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {
      onload: () => resolve(reader.result.split(",")[1] ?? ""),
      onerror: reject,
    });
    reader.readAsDataURL(data);
  });

export async function studyFile(study) {
  const held = filesOf(study).map((file) => file?.data).filter((data) => data instanceof Blob);
  const texts = new Map(await Promise.all(held.map(async (data) => [data, await inBase64(data)])));
  const json = JSON.stringify(study, (_, value) => (value instanceof Blob ? texts.get(value) : value));
  return new Blob([json], { type: "application/json" });
}

/** The JSON in a file, which a Windows editor may have saved again as UTF-16. */
export async function jsonOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff || bytes[1] === 0
    ? "utf-16le"
    : bytes[0] === 0xfe || bytes[0] === 0
    ? "utf-16be"
    : "utf-8";
  try {
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    throw new Unreadable("It is not JSON, or it was cut short or saved in another encoding than UTF-8.");
  }
}

export async function readStudy(file) {
  const study = await jsonOf(file);
  for (const each of study?.version === VERSION ? filesOf(study) : []) {
    try {
      const letters = atob(each.data);
      each.data = new Blob([new Uint8Array(letters.length).map((_, place) => letters.charCodeAt(place))]);
    } catch {
      throw new Unreadable("One of the exports in it is damaged.");
    }
  }
  return checked(study);
}
