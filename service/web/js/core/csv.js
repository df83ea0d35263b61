// A table as a file for a spreadsheet.

/** An apostrophe keeps a spreadsheet from taking text for a formula. */
function cell(value) {
  if (typeof value !== "string") return value ?? "";
  const text = /^([\t\r\n]|\s*[=+\-@＝＋－＠])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180. Excel needs the byte-order mark to read it as UTF-8. */
export const csvFile = (rows) =>
  new Blob(["\ufeff", ...rows.map((row) => `${row.map(cell).join(",")}\r\n`)], { type: "text/csv" });
