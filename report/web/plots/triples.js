import { dotsPath, PLOT_WIDTH, plotSurface, SQUARE_HEIGHT } from "../chart.js";
import { button, caption, controls, onMove, svg } from "../dom.js";
import { dotProduct, tupleNames, tupleSubjects, visiblePlanes } from "../relation.js";
import { spreadSample, tuplesOf } from "../run.js";

/**
 * @typedef {object} View Two perpendicular unit vectors of the cube's space.
 * @property {number[]} right
 * @property {number[]} up
 * @property {number} stretch Magnifies from left to right, to part planes that lie close.
 * @property {boolean} [edgeOn]
 */

const CUBE_SCALE = SQUARE_HEIGHT / 1.85;
// Planes to the side of the cube: up to the first they show as they are, beyond it in a slice.
const MOST_PLAIN_PLANES = 40;
const PLANES_IN_SLICE = 4;
const CUBE_CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [i & 1, (i >> 1) & 1, i >> 2]);

/**
 * @param {number[]} a
 * @param {number[]} b
 */
function crossProduct(a, b) {
  return [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
}

/**
 * The view that has `right` to the right, and `up` as nearly upwards as it then can.
 * @param {number[]} right
 * @param {number[]} up
 * @returns {View}
 */
function viewAlong(right, up) {
  const unit = (/** @type {number[]} */ vector) => vector.map((x) => x / Math.hypot(...vector));
  return { right: unit(right), up: unit(crossProduct(crossProduct(right, up), right)), stretch: 1 };
}

/**
 * With their normal to the right, planes show as upright lines.
 * @param {number[]} normal
 * @returns {View}
 */
function edgeOnView(normal) {
  const least = normal.map(Math.abs).indexOf(Math.min(...normal.map(Math.abs)));
  const view = viewAlong(
    normal,
    normal.map((_, i) => Number(i === least)),
  );
  const planes = Math.hypot(...normal);
  const stretch = planes > MOST_PLAIN_PLANES ? planes / PLANES_IN_SLICE : 1;
  return { ...turnedView(view, 0, 0.35), stretch, edgeOn: true };
}

/**
 * @param {View} view
 * @param {number} sideways In radians.
 * @param {number} downwards
 * @returns {View}
 */
function turnedView({ right, up }, sideways, downwards) {
  const front = crossProduct(right, up);
  const towardsFront = (/** @type {number[]} */ vector, /** @type {number} */ angle) =>
    vector.map((x, i) => x * Math.cos(angle) + front[i] * Math.sin(angle));
  return viewAlong(towardsFront(right, sideways), towardsFront(up, -downwards));
}

/**
 * @param {View} view
 * @param {number[][]} triples
 * @param {string[]} names
 */
function cubeShapes(view, triples, names) {
  /** @type {(point: number[]) => [number, number]} */
  const project = (point) => {
    const centred = point.map((u) => u - 0.5);
    return [
      PLOT_WIDTH / 2 + CUBE_SCALE * view.stretch * dotProduct(centred, view.right),
      SQUARE_HEIGHT / 2 - CUBE_SCALE * dotProduct(centred, view.up),
    ];
  };
  const dots = dotsPath(
    triples.map(project).filter(([x]) => x >= 0 && x <= PLOT_WIDTH),
    view.edgeOn ? 2 : 1,
  );
  if (view.stretch > 1) return [dots];
  const edges = CUBE_CORNERS.flatMap((corner, i) =>
    [1, 2, 4]
      .filter((bit) => !(i & bit))
      .map((bit) => `M${project(corner)}L${project(CUBE_CORNERS[i | bit])}`),
  );
  const labels = names.map((name, axis) => {
    // Beside the lowest of the four edges along this axis, or the leftmost if they are upright.
    const beside = CUBE_CORNERS.map((corner) =>
      project(corner.map((u, i) => (i === axis ? 0.5 : 1.3 * u - 0.15))),
    );
    const upright = Math.abs(view.up[axis]) > Math.abs(view.right[axis]);
    const [x, y] = beside.sort((a, b) => (upright ? a[0] - b[0] : b[1] - a[1]))[0];
    return svg("text", { class: "axis-title halo", x, y, "text-anchor": "middle" }, name);
  });
  return [dots, svg("path", { class: "frame", d: edges.join("") }), ...labels];
}

/** @type {import("../run.js").Plot} */
export const triplesPlot = {
  name: "triples",
  title: "Successive triples",
  shows: (statistic, run) => visiblePlanes(3, run, statistic) !== undefined,
  subjects: (run) => tupleSubjects(3, run),
  standsAlone: (run) => run.sample.length >= 3,
  draw(run, statistic) {
    const relation = visiblePlanes(3, run, statistic);
    const triples = relation?.tuples ?? tuplesOf(spreadSample(run), 3);
    const names = relation?.names ?? tupleNames(3);
    const surface = plotSurface(
      "Three successive values as a point in a cube. Arrow keys turn it.",
      SQUARE_HEIGHT,
    );
    const note = caption("");
    const slanted = viewAlong([0.8, -0.6, 0], [0.25, 0.33, 0.9]);
    let view = slanted;

    const show = (
      /** @type {View} */ newView,
      remark = "A sound source fills the cube from every angle.",
    ) => {
      view = newView;
      surface.replaceChildren(...cubeShapes(view, triples, names));
      note.textContent = `The first ${triples.length.toLocaleString("en")} triples. ${remark}`;
    };
    const snap = () => {
      if (!relation) return show(slanted);
      const edgeOn = edgeOnView(relation.normal);
      const detail =
        edgeOn.stretch > 1 ? `, in a slice widened ${edgeOn.stretch.toFixed(0)} times` : "";
      return show(
        edgeOn,
        `Each line is a plane seen edge-on${detail}. A sound source leaves no gaps.`,
      );
    };
    snap();
    onMove(surface, (right, down) => show(turnedView(view, 3 * right, 3 * down)));
    const buttons = [
      button("Turn", () => show(turnedView(view, 0.3, 0))),
      button("Reset", () => show(slanted)),
    ];
    if (relation) buttons.unshift(button("Show the planes edge-on", snap));
    return [surface, controls(...buttons), note];
  },
};
