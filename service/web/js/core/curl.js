// "Copy as API request".

import { button, dialog, h } from "./dom.js";
import { authorization } from "./key.js";

/** The body goes in a quoted here-document, so no name or size of request can break the command. */
function curlCommand(route, body) {
  const address = new URL(`v1/${route}`, location.href).href.replaceAll("'", "%27");
  const key = authorization().Authorization ? ' -H "Authorization: Bearer $WEARCAST_KEY"' : "";
  const headers = `-H 'Content-Type: application/json' -H 'Prefer: wait=60'${key}`;
  return `curl -sS '${address}' ${headers} --data-binary @- <<'JSON'\n${JSON.stringify(body)}\nJSON\n`;
}

/** `asked` returns the route and the body. Browsers give no clipboard over plain HTTP, so the text is shown too. */
export function copyRequestButton(asked) {
  return button("Copy as API request", async () => {
    const command = curlCommand(...asked());
    const copied = await navigator.clipboard?.writeText(command).then(() => true, () => false);
    const text = h(
      "textarea",
      { readonly: true, rows: "9", "aria-label": "The command", onfocus: () => text.select() },
      command,
    );
    const keyed = authorization().Authorization && " Set WEARCAST_KEY to your key first.";
    await dialog("API request", [
      h("p", {}, copied ? "Copied. Paste it into a shell." : "Copy this into a shell.", keyed),
      text,
    ], [["Close", ""]]);
  });
}
