import { Chart, largest } from "../chart.js";
import { caption } from "../dom.js";
import { phasesOf, relationOf } from "../relation.js";

const PHASE_CELLS = 41;

/**
 * Planes in any dimension, however many: all are laid on top of each other.
 * @type {import("../run.js").Plot}
 */
export const phasePlot = {
  name: "phase",
  title: "Distance from the planes",
  shows: (statistic, run) => relationOf(run, statistic) !== undefined,
  draw(run, statistic) {
    const relation = relationOf(run, statistic);
    if (!relation) return [];
    const { phases } = phasesOf(relation);
    const shares = new Array(PHASE_CELLS).fill(0);
    for (const phase of phases) shares[Math.floor(phase * PHASE_CELLS)] += 100 / phases.length;
    const [from, to] = [-0.5, PHASE_CELLS - 0.5];
    const chart = new Chart(
      "How far the tuples lie from the nearest plane",
      {
        from,
        to,
        label: "place between the planes",
        ticks: [
          [from, "midway"],
          [(from + to) / 2, "on a plane"],
          [to, ""],
        ],
      },
      { from: 0, to: 1.05 * largest(shares), label: "% of tuples" },
    );
    chart.bars(shares);
    chart.level(100 / PHASE_CELLS);
    return [
      chart.root,
      caption(
        "The values that the relation names make a point. Those of a sound source " +
          "lie anywhere between the planes, as the dashed line shows.",
      ),
    ];
  },
};
