// Building the page. Strings always become text, never markup.

/** An element. `onclick` and its like are listeners; children may be nested lists, and empty ones are skipped. */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

let ids = 0;
export const newId = () => `id-${++ids}`;

export const button = (label, onclick, attributes = {}) =>
  h("button", { type: "button", onclick, ...attributes }, label);

/** A button that opens the file chooser. `onFiles` gets each chosen file as an argument. */
export function fileButton(label, accept, onFiles, multiple = false) {
  const input = h("input", { type: "file", accept, multiple, hidden: true });
  input.addEventListener("input", (event) => event.stopPropagation());
  input.addEventListener("change", () => {
    const files = [...input.files];
    input.value = "";
    if (files.length) onFiles(...files);
  });
  return h("span", {}, button(label, () => input.click()), input);
}

/** A titled part of a view. `step` numbers it. */
export function section({ title, step, lead, ...attributes }, ...children) {
  const id = newId();
  const heading = h("h2", { id }, step && h("span", { class: "step" }, String(step)), title);
  return h(
    "section",
    { "aria-labelledby": id, ...attributes },
    heading,
    lead && h("p", { class: "lead" }, lead),
    children,
  );
}

/**
 * A column is `{title, numeric}`, and a row is a list of cells. On a phone, a table of more than three columns becomes a
 * card for each row, whose cells show their column's `label` or title. A `grid` scrolls sideways instead.
 */
export function table(caption, columns, rows, { grid = false } = {}) {
  const align = (index, cell) => ({
    class: [columns[index].numeric && "numeric", cell === "–" && "none"].filter(Boolean).join(" ") || null,
  });
  const label = (index) => ({ "data-label": !grid && (columns[index].label ?? columns[index].title) });
  return h(
    "div",
    {
      class: !grid && columns.length > 3 ? "scroller stacked" : "scroller",
      tabindex: "0",
      role: "group",
      "aria-label": caption,
    },
    h(
      "table",
      {},
      h(
        "thead",
        {},
        h("tr", {}, columns.map((column, index) => h("th", { scope: "col", ...align(index) }, column.title))),
      ),
      h(
        "tbody",
        {},
        rows.map((row) =>
          h("tr", {}, row.map((cell, index) => h("td", { ...align(index, cell), ...label(index) }, cell)))
        ),
      ),
    ),
  );
}

/** Columns from their titles. All but the first `texts` hold numbers. */
export const columnsOf = (titles, texts = 1) => titles.map((title, index) => ({ title, numeric: index >= texts }));

/** Fields that are folded away until one of them has something in it. */
export const folded = (title, open, ...content) => h("details", { open }, h("summary", {}, title), content);

export function download(blob, name) {
  const link = h("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Show a modal dialog until one of its buttons, or Escape, closes it. Resolves to that button's value. */
export function dialog(title, content, choices) {
  const id = newId();
  const close = (value) => () => element.close(value);
  const buttons = choices.map(([label, value], index) => button(label, close(value), { class: !index && "primary" }));
  const element = h(
    "dialog",
    { "aria-labelledby": id },
    h("h2", { id }, title),
    content,
    h("div", { class: "actions" }, buttons),
  );
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    buttons[0].click();
  });
  document.body.append(element);
  element.showModal();
  return new Promise((resolve) =>
    element.addEventListener("close", () => {
      element.remove();
      resolve(element.returnValue);
    })
  );
}
