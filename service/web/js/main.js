// Starts the page: the study, its toolbar, and the view that the address names.

import { causesView } from "./causes/view.js";
import { button, dialog, download, fileButton, fill, h } from "./core/dom.js";
import { failureNote, notify } from "./core/notes.js";
import { Unreadable } from "./core/shape.js";
import { keep, onKeptElsewhere, recall } from "./core/storage.js";
import { undoButton } from "./core/undo.js";
import { historyView } from "./history/view.js";
import { partView } from "./part/view.js";
import { partsView } from "./parts/view.js";
import { scheduleView } from "./schedule/view.js";
import { blankStudy, checked, exampleStudy, readStudy, studyFile } from "./study.js";

// A view takes the study, `page`, and the rest of its address. It returns `{element, stop}`.
const VIEWS = { history: historyView, parts: partsView, part: partView, schedule: scheduleView, causes: causesView };
const FORMER_NAMES = { fleet: "schedule" };

let study = exampleStudy();
let shown = null;

/** A view calls `keep` after changing the study, or `redraw` if it is then out of date itself. */
const page = { keep: changed, redraw: () => (changed(), show()) };

function changed() {
  const warning = document.getElementById("unkept");
  keep(study).then(() => fill(warning), (error) => {
    const why = error?.name === "QuotaExceededError"
      ? "This study is too large for the browser's storage."
      : "This browser cannot keep the study.";
    if (!warning.firstChild) {
      fill(
        warning,
        h(
          "p",
          { class: "failure" },
          `${why} Your latest changes will be lost when you leave, unless you save them. `,
          button("Save it to a file", save),
        ),
      );
    }
  });
}

function show() {
  const [, given, rest] = /^#?([^/]*)\/?(.*)/s.exec(location.hash);
  const name = [given, FORMER_NAMES[given]].find((each) => Object.hasOwn(VIEWS, each)) ?? "history";
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#${name.replace(/^part$/, "parts")}` ? "page" : null;
  }
  shown?.stop();
  shown = VIEWS[name](study, page, new URLSearchParams(`key=${rest}`).get("key"));
  fill(document.getElementById("view"), shown.element);
}

/** Nothing typed is lost: the study that gives way can be brought back, and so can the one that then does. */
function replace(next, message) {
  function trade() {
    [study, next] = [next, study];
    page.redraw();
  }
  trade();
  notify(h("p", { class: "note" }, message, " ", undoButton(trade)));
}

async function open(file) {
  try {
    replace(await readStudy(file), `Opened ${file.name}.`);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    notify(failureNote([`${file.name} was not opened. ${error.message}`])).scrollIntoView({ block: "nearest" });
  }
}

async function startAfresh() {
  const content = h("p", {}, "This replaces the whole study. Save first to keep what is here.");
  const choice = await dialog("Start a new study", content, [["Empty study", "blank"], ["Worked examples", "example"], [
    "Cancel",
    "",
  ]]);
  if (choice) replace(choice === "blank" ? blankStudy() : exampleStudy(), "Started a new study.");
}

async function save() {
  const { name, types } = study.plant;
  download(await studyFile(study), `${name.trim() || types[0]?.name.trim() || "study"}.wearcast.json`);
}

const stored = await recall().catch(() => undefined);
try {
  if (stored) study = checked(stored);
} catch (error) {
  await keep(stored, `unread ${new Date().toISOString()}`).catch(() => {});
  const rescue = button("Save it to a file", async () => download(await studyFile(stored), "unread.wearcast.json"));
  notify(failureNote([`The study kept in this browser was not opened. ${error.message}`]), rescue);
}
// Only now, or a quick click would act on the blank study that stands in for the stored one.
fill(
  document.getElementById("study-actions"),
  button("New", startAfresh),
  fileButton("Open", ".json,application/json", open),
  button("Save", save),
  button("Print", () => print()),
);
onKeptElsewhere(() => {
  const message =
    "The study was changed in another tab. A change here would replace that one, unless it is saved to a file. ";
  const follow = async () => replace(checked(await recall()), "This is the other tab's study.");
  notify(h("p", { class: "note" }, message, button("Show that one here", follow, { class: "link" })));
});
// An offer to take the numbers as they were would mangle any that are typed after it.
document.addEventListener("input", () => document.querySelector("[data-fleeting]")?.remove(), true);
addEventListener("hashchange", () => {
  show();
  scrollTo(0, 0);
  document.querySelector("h1").focus({ preventScroll: true });
});
show();
