import { centredAxis, Chart, indexAxis, largest } from "../chart.js";
import { caption } from "../dom.js";
import { hasSeries } from "../run.js";

/**
 * Of each cell, in standard deviations.
 * @param {import("../run.js").Statistic} statistic
 */
function excessOf({ data: { observed, expected } }) {
  return observed.map((count, i) =>
    expected[i] > 0 ? (count - expected[i]) / Math.sqrt(expected[i]) : 0,
  );
}

/** @type {import("../run.js").Plot} */
export const cellsPlot = {
  name: "cells",
  title: "Observed against expected",
  shows: (statistic) => hasSeries(statistic, "observed", "expected"),
  // A test may have merged its cells for the plot, and with them a flaw that is in fine detail.
  reveals(statistic) {
    const squares = excessOf(statistic).map((z) => z * z);
    const ratio = squares.reduce((sum, square) => sum + square) / squares.length;
    return largest(squares) > 25 || Math.abs(Math.log(ratio)) > 6 / Math.sqrt(squares.length);
  },
  draw(run, statistic) {
    if (!statistic) return [];
    const { observed, expected } = statistic.data;
    const x = indexAxis(observed.length, "cell");
    if (statistic.plot === "value-cells" && observed.length === run.size && run.kind !== "real") {
      x.label = "value";
      x.ticks = x.ticks?.map(([at]) => [at, String(run.low + at)]);
    }
    const top = 1.08 * Math.max(1, largest(observed), largest(expected));
    const counts = new Chart(
      "The count in each cell",
      x,
      { from: 0, to: top, label: "count" },
      200,
    );
    counts.bars(observed);
    counts.line(
      expected.flatMap(
        (mean, i) =>
          /** @type {[number, number][]} */ ([
            [i - 0.5, mean],
            [i + 0.5, mean],
          ]),
      ),
      "ideal",
    );
    const excess = excessOf(statistic);
    const detail = new Chart(
      "The excess in each cell",
      x,
      centredAxis(excess, 4, "excess, in σ"),
      176,
    );
    detail.band(3);
    detail.bars(excess);
    return [
      counts.root,
      detail.root,
      caption(
        "Counts (bars) should meet what is expected (dashed). Below is each cell's excess in " +
          "standard deviations: chance keeps nearly all in the shaded band, but not all near 0.",
      ),
    ];
  },
};
