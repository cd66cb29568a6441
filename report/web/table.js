import { button, controls, html } from "./dom.js";

/**
 * Cells that have a rank come first, whichever way the column is sorted.
 * @param {HTMLTableCellElement} a
 * @param {HTMLTableCellElement} b
 * @param {number} direction 1 or -1.
 */
function compareCells(a, b, direction) {
  const [x, y] = [a.dataset.rank, b.dataset.rank];
  if (x !== undefined && y !== undefined) return direction * (Number(x) - Number(y));
  if (x !== y) return x === undefined ? 1 : -1;
  return (
    direction * (a.textContent ?? "").localeCompare(b.textContent ?? "", "en", { numeric: true })
  );
}

/** @param {HTMLTableElement} table */
export function makeSortable(table) {
  const headers = [...table.rows[0].cells];
  const rows = [...table.tBodies[0].rows];
  headers.forEach((header, column) => {
    const sort = () => {
      const direction = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const other of headers) other.removeAttribute("aria-sort");
      header.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      table.tBodies[0].append(
        ...[...rows].sort((a, b) => compareCells(a.cells[column], b.cells[column], direction)),
      );
    };
    header.replaceChildren(button(header.textContent ?? "", sort));
  });
}

/**
 * A search box that keeps the rows which hold every word typed.
 * @param {HTMLTableElement} table
 */
export function filterFor(table) {
  const rows = [...table.tBodies[0].rows];
  const input = html("input", { type: "search", placeholder: "name or verdict" });
  const count = html("output");
  const filter = () => {
    const words = input.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = [...row.cells]
        .map((cell) => cell.textContent)
        .join(" ")
        .toLowerCase();
      row.hidden = !words.every((word) => text.includes(word));
    }
    count.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
  };
  input.addEventListener("input", filter);
  filter();
  return controls(html("label", {}, "Filter ", input), count);
}
