// The API key, asked for when the service wants one. It lasts as long as the tab, and is never part of a study.

import { dialog, h } from "./dom.js";

const NAME = "wearcast-key";
let asking = null;
let declinedAt = -Infinity;

export function authorization() {
  const key = sessionStorage.getItem(NAME);
  return key ? { Authorization: `Bearer ${key}` } : {};
}

/** Whether there is a new key to try, after the headers `refused` got a 401. Waiting requests share one question. */
export function askForKey(refused) {
  if (authorization().Authorization !== refused.Authorization) return true;
  if (performance.now() - declinedAt < 1500) return false;
  return (asking ??= prompt(Boolean(refused.Authorization)).finally(() => (asking = null)));
}

async function prompt(wasWrong) {
  const input = h("input", { type: "password", autocomplete: "off", autofocus: true });
  const content = [
    h(
      "p",
      { class: wasWrong && "error" },
      wasWrong ? "That key was not accepted." : "Ask whoever runs Wearcast here for one.",
    ),
    h("label", { class: "field" }, h("span", {}, "Key"), input),
  ];
  if ((await dialog("This service needs a key", content, [["Continue", "yes"], ["Not now", ""]])) !== "yes") {
    declinedAt = performance.now();
    return false;
  }
  // A header can hold only Latin-1, and no key has anything else.
  sessionStorage.setItem(NAME, input.value.trim().replace(/[^ -~]/g, "?") || "?");
  return true;
}
