import { chooser, controls, html } from "./dom.js";
import { bitBiasPlot, bitMapPlot } from "./plots/bits.js";
import { cellsPlot } from "./plots/cells.js";
import { ecdfPlot } from "./plots/ecdf.js";
import { evidencePlot } from "./plots/evidence.js";
import { lagsPlot } from "./plots/lags.js";
import { pairsPlot } from "./plots/pairs.js";
import { phasePlot } from "./plots/phase.js";
import { charactersPlot, positionsPlot } from "./plots/rows.js";
import { triplesPlot } from "./plots/triples.js";
import { histogramPlot, quantilesPlot, variatePairsPlot } from "./plots/variates.js";

/** @typedef {import("./run.js").Plot} Plot */
/** @typedef {import("./run.js").Statistic} Statistic */
/** @typedef {import("./run.js").Run} Run */

/** Every kind of plot, in the gallery's order. A finding gets the first that shows it. */
function allPlots() {
  return [
    positionsPlot,
    charactersPlot,
    histogramPlot,
    quantilesPlot,
    variatePairsPlot,
    pairsPlot,
    triplesPlot,
    phasePlot,
    ecdfPlot,
    cellsPlot,
    bitMapPlot,
    bitBiasPlot,
    lagsPlot,
    evidencePlot,
  ];
}

/**
 * @param {Plot} plot
 * @param {Run} run
 * @param {Statistic[]} statistics What the reader may choose from; may be empty.
 */
function figureOf(plot, run, statistics) {
  const body = html("div", {}, ...plot.draw(run, statistics[0]));
  const title = html("figcaption", {}, plot.title);
  const figure = html("figure", { "data-plot": plot.name }, title, body);
  if (statistics.length === 1) title.append(" ", html("small", {}, statistics[0].id));
  if (statistics.length > 1) {
    const names = statistics.map((statistic) =>
      statistic.verdict === "pass" ? statistic.id : `${statistic.id} (${statistic.verdict})`,
    );
    title.after(
      controls(
        chooser("Show", names, (i) => body.replaceChildren(...plot.draw(run, statistics[i]))),
      ),
    );
  }
  return figure;
}

/**
 * The figure that best shows a statistic, or with no `id` the source as a whole.
 * @param {Run} run
 * @param {string} id
 */
export function pictureOf(run, id) {
  const statistic = run.statistics.find((each) => each.id === id);
  if (!statistic) return triplesPlot.standsAlone?.(run) ? [figureOf(triplesPlot, run, [])] : [];
  const plot = allPlots().find(
    (each) => each.shows(statistic, run) && (each.reveals?.(statistic) ?? true),
  );
  return plot ? [figureOf(plot, run, [statistic])] : [];
}

/**
 * One figure of each kind that the run has data for.
 * @param {Run} run
 */
export function galleryOf(run) {
  return allPlots().flatMap((plot) => {
    const statistics =
      plot.subjects?.(run) ?? run.statistics.filter((statistic) => plot.shows(statistic, run));
    return statistics.length > 0 || plot.standsAlone?.(run)
      ? [figureOf(plot, run, statistics)]
      : [];
  });
}
