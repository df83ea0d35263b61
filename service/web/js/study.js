// A study: all that was typed or loaded in the three views. docs/page.md describes its file.

import * as causes from "./causes/study.js";
import { object, Unreadable } from "./core/shape.js";
import * as fleet from "./fleet/study.js";
import * as part from "./part/study.js";

const FORMAT = "wearcast-study";
const VERSION = 1;
const VIEWS = { part, causes, fleet };

const eachView = (take) => Object.fromEntries(Object.entries(VIEWS).map(([name, view]) => [name, take(view)]));

export const exampleStudy = () => ({ format: FORMAT, version: VERSION, ...eachView((view) => view.example()) });

export const blankStudy = () => ({ format: FORMAT, version: VERSION, ...eachView((view) => view.blank()) });

/** The study, if this release can show all of it. A later format's migration goes here. */
export function checked(study) {
  if (study?.format !== FORMAT) throw new Unreadable("It is not a Wearcast study.");
  if (study.version !== VERSION) {
    throw new Unreadable(
      `It is in format ${study.version}, and this Wearcast reads format ${VERSION}. Upgrade to open it.`,
    );
  }
  object(eachView((view) => view.shape))(study, "");
  return study;
}

export const studyFile = (study) => new Blob([JSON.stringify(study)], { type: "application/json" });

/** Also reads a file that a Windows editor has saved again as UTF-16. */
export async function readStudy(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff || bytes[1] === 0
    ? "utf-16le"
    : bytes[0] === 0xfe || bytes[0] === 0
    ? "utf-16be"
    : "utf-8";
  let study;
  try {
    study = JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    throw new Unreadable("It is not a Wearcast study, or it was cut short or saved in another encoding than UTF-8.");
  }
  return checked(study);
}
