import { galleryOf, pictureOf } from "./figures.js";
import { filterFor, makeSortable } from "./table.js";

/** Adds plots and controls to the page that report/text/html.cpp wrote. It runs last. */
export function startPage() {
  for (const table of document.querySelectorAll("table")) {
    if (!table.parentElement?.classList.contains("searchable")) continue;
    makeSortable(table);
    table.parentElement.before(filterFor(table));
  }
  /** @type {import("./run.js").Run[]} */
  const runs = JSON.parse(document.getElementById("runs")?.textContent ?? "[]");
  for (const slot of document.querySelectorAll("[data-run]")) {
    const run = runs[Number(slot.getAttribute("data-run"))];
    const id = slot.getAttribute("data-statistic");
    slot.append(...(id === null ? galleryOf(run) : pictureOf(run, id)));
  }
}
