// Step 1: loading the assets, and how they were read.

import { button, fileButton, fill, h, section, table } from "../core/dom.js";
import { choiceField } from "../core/form.js";
import { ROLES } from "../core/import-notes.js";
import { importer } from "../core/importer.js";
import { failureNote } from "../core/notes.js";
import { counted, format } from "../core/numbers.js";
import { Unreadable } from "../core/shape.js";
import { unitFactor } from "../core/terms.js";
import { fromHistory, fromList, fromRequest } from "./loading.js";
import { assetsFault } from "./request.js";
import { NUMBER_COLUMNS, SOURCES, typesInUse } from "./study.js";

const SHOWN_ROWS = 5;
const TITLES = { id: "Asset", type: "Type", ...Object.fromEntries(NUMBER_COLUMNS.map((role) => [role, ROLES[role]])) };

/** The text of a JSON file, which Windows may have saved as UTF-16. */
async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return new TextDecoder({ 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8").decode(bytes);
}

/** `reloaded` is called when any of the fleet may have changed, and `changed` when only `unread` has. */
export function assetsSection(fleet, { changed, reloaded, keep }) {
  const [summary, loader, undo, refusal] = [h("div"), h("div"), h("p", { role: "status" }), h("div")];
  const pending = (unread) => {
    fleet.unread = unread;
    changed();
    render();
  };

  function load(changes) {
    const before = Object.fromEntries(Object.keys(changes).map((key) => [key, fleet[key]]));
    const restore = () => {
      Object.assign(fleet, before);
      fill(undo);
      sources[fleet.loading].clear?.();
      reloaded();
    };
    // Reading one table again, as it is typed or corrected, does not move what Undo goes back to.
    if (
      fleet.assets && (fleet.assets.source !== changes.assets.source || fleet.loading === "request" || !undo.firstChild)
    ) {
      fill(
        undo,
        h("span", { class: "hint" }, `These replaced the assets from ${fleet.assets.source}. `),
        button("Undo", restore, { class: "link" }),
      );
    }
    Object.assign(fleet, changes, { unread: false });
    reloaded();
  }

  async function openRequest(file) {
    try {
      load(fromRequest(fleet, await textOf(file), file.name));
      fill(refusal);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      fill(refusal, failureNote([`${file.name} was not loaded. ${error.message}`]));
    }
  }

  const sources = {
    asset_list: importer(fleet.list, {
      label:
        "Paste from a spreadsheet: asset, type and age; or asset, shape, scale, age, planned cost and failure cost",
      placeholder: "Asset\tType\tAge\nPump 1\tSeal\t7\nPump 2\tSeal\t12.5",
      layout: "asset_list",
      unit: () => fleet.unit,
      keep,
      onPending: pending,
      onRead: (result, source) => load(fromList(fleet, result, source)),
      onOtherLayout(file, source) {
        const { pasted } = fleet.list;
        sources.asset_list.clear();
        fleet.loading = "history";
        putLoader();
        if (pasted) sources.history.paste(pasted);
        else sources.history.take(new File([file], source));
      },
    }),
    history: importer(fleet.history, {
      label: "Paste from a spreadsheet: a row for each work order, or for each life",
      placeholder:
        "Asset\tComponent\tDate\tEvent\nPump 1\tSeal\t2024-01-09\tinstalled\nPump 1\tSeal\t2024-08-14\tfailure",
      unit: () => fleet.unit,
      keep,
      onPending: pending,
      onRead: (result, source) => load(fromHistory(fleet, result, source)),
    }),
    request: {
      element: h(
        "div",
        {},
        h(
          "p",
          { class: "actions" },
          fileButton("Choose a file", ".json,application/json", openRequest),
          h(
            "span",
            { class: "hint" },
            "The body of a request to /v1/fleet/plan. It also sets the types and the outlook.",
          ),
        ),
        refusal,
      ),
    },
  };
  const stop = () => Object.values(sources).forEach((source) => source.stop?.());

  function putLoader() {
    const choice = choiceField(fleet, "loading", SOURCES, { label: "What do you have?" });
    choice.addEventListener("input", (event) => {
      event.stopPropagation();
      stop();
      if (fleet.unread) pending(false);
      keep();
      loader.lastChild.replaceWith(sources[fleet.loading].element);
    });
    fill(loader, choice, sources[fleet.loading].element);
  }

  function render() {
    const { assets, unit, unread } = fleet;
    if (unread) return fill(summary, h("p", { class: "hint" }, "The table has not been read yet."));
    if (!assets) return fill(summary, h("p", { class: "hint" }, "No assets yet."));
    const { columns } = assets;
    const roles = Object.keys(TITLES).filter((role) => columns[role]?.some((value) => value != null));
    const worded = (role) => role === "id" || role === "type";
    const titles = roles.map((role) => ({
      title: TITLES[role] + (role === "age" ? ` (${assets.unit ?? unit})` : ""),
      numeric: !worded(role),
    }));
    const rows = columns.id.slice(0, SHOWN_ROWS).map((_, row) =>
      roles.map((role) => (worded(role) ? String(columns[role][row] ?? "–") : format(columns[role][row], 6)))
    );
    const ages = !assets.unit
      ? `Ages are taken to be in ${unit}.`
      : assets.unit !== unit && unitFactor(assets.unit, unit) && `Ages are converted from ${assets.unit} to ${unit}.`;
    const types = typesInUse(fleet).length;
    fill(
      summary,
      h(
        "p",
        {},
        h(
          "strong",
          {},
          counted(columns.id.length, "parts"),
          " in service",
          types > 0 && `, of ${counted(types, "types")}`,
        ),
        `, from ${assets.source}.`,
      ),
      assetsFault(fleet) && h("p", { class: "error" }, assetsFault(fleet)),
      h("ul", { class: "hint notes" }, [...assets.notes, ages].map((note) => note && h("li", {}, note))),
      rows.length > 0 && table("The first assets, as they were read", titles, rows),
      columns.id.length > SHOWN_ROWS && h("p", { class: "hint" }, `The first ${SHOWN_ROWS} are shown.`),
    );
  }

  // A file is not kept, so only a pasted table can be taken up again where it was left.
  if (fleet.unread && { asset_list: fleet.list, history: fleet.history }[fleet.loading]?.pasted) {
    queueMicrotask(sources[fleet.loading].readPasted);
  } else fleet.unread = false;
  putLoader();
  render();
  loader.className = "fleet-loader";
  const lead = "The parts in service and their ages. A history also gives each type its records, which it keeps " +
    "if you then load a list.";
  return {
    element: section(
      { title: "Assets", step: 1, class: "screen-only", lead },
      h("div", { class: "beside" }, loader, h("div", {}, summary, undo)),
    ),
    render,
    stop,
  };
}
