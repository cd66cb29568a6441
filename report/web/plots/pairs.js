import { Chart, SQUARE_HEIGHT } from "../chart.js";
import { button, caption, controls, onMove } from "../dom.js";
import { tupleNames, tupleSubjects, visiblePlanes } from "../relation.js";
import { isCoarse, spreadSample, tuplesOf, valueTicks } from "../run.js";

const MOST_ZOOM = 256;

/** @type {import("../run.js").Plot} */
export const pairsPlot = {
  name: "pairs",
  title: "Successive pairs",
  shows: (statistic, run) => visiblePlanes(2, run, statistic) !== undefined,
  subjects: (run) => tupleSubjects(2, run),
  standsAlone: (run) => run.sample.length >= 2,
  draw(run, statistic) {
    const relation = visiblePlanes(2, run, statistic);
    const pairs = relation?.tuples ?? tuplesOf(spreadSample(run), 2);
    const names = relation?.names ?? tupleNames(2);
    const firstWidth = relation ? Math.min(1, 40 / Math.hypot(...relation.normal)) : 1;
    let [width, centre] = [firstWidth, [0.5, 0.5]];
    const axis = (/** @type {number} */ i) => {
      const [from, to] = [centre[i] - width / 2, centre[i] + width / 2];
      return { from, to, label: names[i], ticks: valueTicks(run, from, to) };
    };
    const chart = new Chart(
      "Each value against the next. Arrow keys move the view.",
      axis(0),
      axis(1),
      SQUARE_HEIGHT,
    );

    const show = (/** @type {number} */ newWidth, newCentre = centre) => {
      width = Math.min(1, Math.max(1 / MOST_ZOOM, newWidth));
      centre = newCentre.map((at) => Math.min(1 - width / 2, Math.max(width / 2, at)));
      chart.reset(axis(0), axis(1));
      const inView = pairs.filter((pair) =>
        pair.every((u, i) => Math.abs(u - centre[i]) <= width / 2),
      );
      chart.dots(inView.map(([x, y]) => [x, y]));
    };
    show(width);
    onMove(chart.root, (right, down) =>
      show(width, [centre[0] - right * width, centre[1] + down * width]),
    );
    return [
      chart.root,
      controls(
        button("Zoom in", () => show(width / 2)),
        button("Zoom out", () => show(width * 2)),
        button("Reset", () => show(firstWidth, [0.5, 0.5])),
      ),
      caption(
        `The first ${pairs.length.toLocaleString("en")} pairs. ` +
          (isCoarse(run)
            ? "Points are spread within their cells; a sound source fills all cells alike."
            : "A sound source fills the square with no lines or gaps."),
      ),
    ];
  },
};
