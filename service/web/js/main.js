// Starts the page: the study, its toolbar, and the view that the address names.

import { causesView } from "./causes/view.js";
import { button, dialog, download, fileButton, fill, h } from "./core/dom.js";
import { failureNote } from "./core/notes.js";
import { Unreadable } from "./core/shape.js";
import { keep, onKeptElsewhere, recall } from "./core/storage.js";
import { fleetView } from "./fleet/view.js";
import { partView } from "./part/view.js";
import { blankStudy, checked, exampleStudy, readStudy, studyFile } from "./study.js";

// A view takes the study and a function to call after changing it, and returns `{element, stop}`.
const VIEWS = { part: partView, causes: causesView, fleet: fleetView };

const notice = document.getElementById("notice");
let study = exampleStudy();
let shown = null;

function changed() {
  keep(study).catch(() =>
    fill(notice, failureNote(["This browser cannot keep the study. Save it to a file before you leave."]))
  );
}

function show() {
  const name = Object.hasOwn(VIEWS, location.hash.slice(1)) ? location.hash.slice(1) : "part";
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  shown?.stop();
  shown = VIEWS[name](study, changed);
  fill(document.getElementById("view"), shown.element);
}

/** Nothing typed is lost: the study that gives way can be brought back. */
function replace(next, message) {
  const previous = study;
  study = next;
  changed();
  show();
  fill(
    notice,
    message && h("p", { class: "note" }, message, " ", button("Undo", () => replace(previous), { class: "link" })),
  );
}

async function open(file) {
  try {
    replace(await readStudy(file), `Opened ${file.name}.`);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    fill(notice, failureNote([`${file.name} was not opened. ${error.message}`]));
    notice.scrollIntoView({ block: "nearest" });
  }
}

async function startAfresh() {
  const content = h("p", {}, "This replaces all three views. Save first to keep what is here.");
  const choice = await dialog("Start a new study", content, [["Empty study", "blank"], ["Worked examples", "example"], [
    "Cancel",
    "",
  ]]);
  if (choice) replace(choice === "blank" ? blankStudy() : exampleStudy(), "Started a new study.");
}

const save = () => download(studyFile(study), `${study.part.name.trim() || "study"}.wearcast.json`);

fill(
  document.getElementById("study-actions"),
  button("New", startAfresh),
  fileButton("Open", ".json,application/json", open),
  button("Save", save),
  button("Print", () => print()),
);

const stored = await recall().catch(() => undefined);
try {
  if (stored) study = checked(stored);
} catch (error) {
  await keep(stored, `unread ${new Date().toISOString()}`);
  const rescue = button("Save it to a file", () => download(studyFile(stored), "unread.wearcast.json"));
  fill(notice, failureNote([`The study kept in this browser was not opened. ${error.message}`]), rescue);
}
onKeptElsewhere(() => {
  const message =
    "The study was changed in another tab. A change here would replace that one, unless it is saved to a file. ";
  fill(
    notice,
    h(
      "p",
      { class: "note" },
      message,
      button("Show that one here", async () => replace(checked(await recall()), "This is the other tab's study."), {
        class: "link",
      }),
    ),
  );
});
addEventListener("hashchange", show);
show();
