import { centredAxis, Chart } from "../chart.js";
import { caption } from "../dom.js";
import { hasSeries, isCoarse, valueTicks } from "../run.js";

/**
 * The share of the sample below each edge of a grid, for a battery with no test that gives it.
 * @param {import("../run.js").Run} run
 * @returns {Record<string, number[]>}
 */
function sampleEcdf({ size, sample }) {
  const steps = Math.min(size, 256);
  const edges = Array.from({ length: steps + 1 }, (_, i) => Math.ceil((size * i) / steps) / size);
  const shares = edges.map((edge) => sample.filter((u) => u < edge).length / sample.length);
  return { ecdf_x: edges, ecdf_y: shares };
}

/**
 * @param {number[]} xs
 * @param {number[]} heights
 * @param {boolean} stepped Whether each height holds all the way back to the x before.
 * @returns {[number, number][]}
 */
function ecdfCurve(xs, heights, stepped) {
  return xs.flatMap((x, i) =>
    (stepped ? [xs[i - 1] ?? x, x] : [x]).map(
      (at) => /** @type {[number, number]} */ ([at, heights[i] ?? 0]),
    ),
  );
}

/** @type {import("../run.js").Plot} */
export const ecdfPlot = {
  name: "ecdf",
  title: "Distribution against the ideal",
  shows: (statistic) => hasSeries(statistic, "ecdf_x", "ecdf_y"),
  standsAlone: (run) => run.sample.length > 0,
  draw(run, statistic) {
    const data = statistic?.data ?? sampleEcdf(run);
    const [xs, ys, ideal] = [data.ecdf_x, data.ecdf_y, data.ecdf_ideal ?? data.ecdf_x];
    const gaps = ys.map((y, i) => y - (ideal[i] ?? y));
    const x = { from: 0, to: 1, label: "value", ticks: valueTicks(run, 0, 1) };
    const whole = new Chart(
      "The empirical distribution function",
      x,
      { from: 0, to: 1, label: "share up to here" },
      210,
    );
    whole.line(ecdfCurve(xs, ys, isCoarse(run)), "data");
    whole.line(ecdfCurve(xs, ideal, isCoarse(run)), "ideal");
    const detail = new Chart("Its gap from the ideal", x, centredAxis(gaps, 0, "gap"), 166);
    detail.line(ecdfCurve(xs, gaps, isCoarse(run)), "data");
    detail.level(0);
    return [
      whole.root,
      detail.root,
      caption(
        `The ECDF${statistic ? "" : " of the first values"} (solid) should follow the ideal (dashed). ` +
          "Below, the gap between them is magnified: chance alone makes it wander.",
      ),
    ];
  },
};
