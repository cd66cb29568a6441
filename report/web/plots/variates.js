import { centredAxis, Chart, largest, roundTicks, SQUARE_HEIGHT } from "../chart.js";
import { caption } from "../dom.js";
import { hasSeries } from "../run.js";

/** @typedef {import("../chart.js").Point} Point */

/**
 * The series of the statistic that has `name`. The dist- checks store each plot once, for all to show.
 * @param {import("../run.js").Run} run
 * @param {string} name
 */
function seriesWith(run, name) {
  return run.statistics.find((statistic) => hasSeries(statistic, name))?.data;
}

/**
 * An axis that holds all of `values`, with a margin.
 * @param {number[]} values
 * @param {string} label
 * @returns {import("../chart.js").Axis}
 */
function axisAround(values, label) {
  // Bounded, so that the distance between the ends is finite.
  const [from, to] = [-largest(values.map((x) => -x)), largest(values)].map((x) =>
    Math.max(-1e300, Math.min(1e300, x)),
  );
  const margin = 0.04 * (to - from || Math.abs(to) || 1);
  return { from: from - margin, to: to + margin, label };
}

/** @type {import("../run.js").Plot} */
export const histogramPlot = {
  name: "histogram",
  title: "Histogram against the density",
  shows: (statistic, run) =>
    statistic.plot === "histogram" && seriesWith(run, "bin_low") !== undefined,
  standsAlone: (run) => seriesWith(run, "bin_low") !== undefined,
  subjects: () => [],
  draw(run) {
    const data = seriesWith(run, "bin_low");
    if (!data) return [];
    const { bin_low: lows, bin_high: highs, bin_observed: observed, bin_expected: expected } = data;
    const discrete = data.discrete[0] === 1;
    // A discrete value gets a bar around it, which stays clear of the nearest other.
    const gap = -largest(lows.slice(1).map((low, i) => highs[i] - low));
    const pad = discrete ? 0.4 * Math.max(gap, (largest(highs) - lows[0]) / 200) : 0;
    const bins = lows.map((low, i) => {
      const area = data.count[0] * (highs[i] - low + (discrete ? 1 : 0));
      return {
        left: low - pad,
        right: highs[i] + pad,
        height: observed[i] / area,
        ideal: expected[i] / area,
        excess: (observed[i] - expected[i]) / Math.sqrt(Math.max(1, expected[i])),
      };
    });
    const x = axisAround([bins[0].left, bins[bins.length - 1].right], "value");
    if (discrete && lows.every(Number.isInteger)) x.ticks = roundTicks(x.from, x.to, 1);
    const top = 1.08 * largest(bins.flatMap((bin) => [bin.height, bin.ideal]));
    const y = { from: 0, to: top, label: discrete ? "chance" : "density" };
    const whole = new Chart("The share of the values in each bin", x, y, 200);
    const excess = bins.map((bin) => bin.excess);
    const detail = new Chart(
      "The excess in each bin",
      x,
      centredAxis(excess, 4, "excess, in σ"),
      176,
    );
    detail.band(3);
    /** @type {Point[]} */
    const curve = [];
    for (const { left, right, height, ideal, excess: z } of bins) {
      whole.box([left, 0], [right, height], "bin");
      detail.box([left, 0], [right, z], "bin");
      if (discrete) whole.box([left, 0], [right, ideal], "line ideal");
      curve.push([(left + right) / 2, ideal]);
    }
    if (!discrete) whole.line(curve, "ideal");
    return [
      whole.root,
      detail.root,
      caption(
        "The values (bars) should follow the stated distribution (dashed). Below is each bin's " +
          "excess in standard deviations: chance keeps nearly all in the shaded band.",
      ),
    ];
  },
};

/** @type {import("../run.js").Plot} */
export const quantilesPlot = {
  name: "qq",
  title: "Q-Q plot",
  shows: (statistic, run) =>
    statistic.plot === "quantiles" && seriesWith(run, "qq_ideal") !== undefined,
  standsAlone: (run) => seriesWith(run, "qq_ideal") !== undefined,
  subjects: () => [],
  draw(run) {
    const data = seriesWith(run, "qq_ideal");
    if (!data) return [];
    const { qq_ideal: ideal, qq_observed: observed } = data;
    const x = axisAround(ideal, "where the distribution puts it");
    const y = axisAround([...ideal, ...observed], "sorted value");
    const chart = new Chart("The sorted values against their ideal places", x, y, SQUARE_HEIGHT);
    chart.dots(ideal.map((at, i) => [at, Math.max(y.from, Math.min(y.to, observed[i]))]));
    chart.line(
      [ideal[0], largest(ideal)].map((at) => [at, at]),
      "ideal",
    );
    return [
      chart.root,
      caption(
        "The points should follow the dashed line; the last few at each end wander by chance. " +
          (seriesWith(run, "discrete")?.discrete[0] === 1
            ? "With discrete values, chance also puts some points one step off it."
            : "An end that flattens is a tail that is too short, and one that steepens is too long."),
      ),
    ];
  },
};

/** @type {import("../run.js").Plot} */
export const variatePairsPlot = {
  name: "variate-pairs",
  title: "Pairs of variates",
  shows: () => false,
  standsAlone(run) {
    const data = seriesWith(run, "variates");
    return data !== undefined && data.discrete[0] === 0 && data.variates.length >= 2;
  },
  draw(run) {
    const data = seriesWith(run, "variates");
    if (!data) return [];
    const { variates, bin_low: lows, bin_high: highs } = data;
    // Pairs that overlap would mix the two outputs of one Box-Muller step with those of the next.
    /** @type {Point[]} */
    const pairs = variates.flatMap((x, n) => (n % 2 === 1 ? [[variates[n - 1], x]] : []));
    const isUsual = (/** @type {number} */ x) => lows[0] <= x && x <= highs[highs.length - 1];
    const usual = pairs.filter((pair) => pair.every(isUsual));
    const shown = usual.length > 0.9 * pairs.length ? usual : pairs;
    const chart = new Chart(
      "Each second variate against the one before it",
      axisAround(shown.flat(), "x[2n]"),
      axisAround(shown.flat(), "x[2n+1]"),
      SQUARE_HEIGHT,
    );
    chart.dots(shown);
    return [
      chart.root,
      caption(
        `${shown.length.toLocaleString("en")} of the first pairs, in their own units. ` +
          "A sound sampler gives a cloud with no curves or lines.",
      ),
    ];
  },
};
