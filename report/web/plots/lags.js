import { centredAxis, Chart, shortNumber } from "../chart.js";
import { caption } from "../dom.js";
import { hasSeries } from "../run.js";

/** @param {import("../run.js").Statistic} statistic */
function checkOf({ id }) {
  return id.slice(0, id.lastIndexOf("/"));
}

/** @param {import("../run.js").Run} run */
function statisticsWithLags(run) {
  return run.statistics.filter((statistic) => hasSeries(statistic, "lag", "correlation"));
}

/**
 * Each lag is a statistic of its own, and those of one check share a plot.
 * @type {import("../run.js").Plot}
 */
export const lagsPlot = {
  name: "lags",
  title: "Autocorrelation by lag",
  shows: (statistic) => hasSeries(statistic, "lag", "correlation"),
  subjects: (run) => {
    const statistics = statisticsWithLags(run);
    return statistics
      .filter(
        (statistic) =>
          statistic === statistics.find((other) => checkOf(other) === checkOf(statistic)),
      )
      .map((statistic) => ({ ...statistic, id: `${checkOf(statistic)}/*` }));
  },
  draw(run, statistic) {
    if (!statistic) return [];
    const points = statisticsWithLags(run)
      .filter((other) => checkOf(other) === checkOf(statistic))
      .flatMap(({ data, verdict }) =>
        data.lag.map((lag, i) => ({ lag, r: data.correlation[i] ?? 0, verdict })),
      )
      .sort((a, b) => a.lag - b.lag);
    const every = Math.ceil(points.length / 9);
    /** @type {[number, string][]} */
    const ticks = points.map(({ lag }, i) => [i, shortNumber(lag)]);
    const correlations = points.map(({ r }) => r);
    const chart = new Chart(
      "The correlation of values at each lag",
      {
        from: -0.5,
        to: points.length - 0.5,
        label: "lag",
        ticks: ticks.filter((_, i) => i % every === 0),
      },
      centredAxis(correlations, 0, "correlation"),
    );
    chart.bars(correlations);
    chart.level(0);
    points.forEach(({ r, verdict }, i) => {
      if (verdict === "fail") chart.cross([i, r]);
    });
    return [
      chart.root,
      caption(
        "How well a value predicts the one so many places later. Chance leaves small bars of " +
          "both signs, which the scale magnifies; a cross marks a lag that fails.",
      ),
    ];
  },
};
