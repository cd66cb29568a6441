import { svg } from "./dom.js";

/**
 * @typedef {object} Axis
 * @property {number} from
 * @property {number} to
 * @property {string} label
 * @property {[number, string][]} [ticks] Round numbers, when absent.
 */

/** @typedef {[number, number]} Point */

// In the units of every plot's viewBox.
export const PLOT_WIDTH = 400;
const MARGIN = { left: 58, right: 16, top: 10, bottom: 40 };
export const SQUARE_HEIGHT = PLOT_WIDTH - MARGIN.left - MARGIN.right + MARGIN.top + MARGIN.bottom;

/**
 * Math.max, for lists too long to be its arguments.
 * @param {number[]} values
 */
export function largest(values) {
  return values.reduce((a, b) => Math.max(a, b), -Infinity);
}

/** @param {number} value */
export function shortNumber(value) {
  const size = Math.abs(value);
  if (size >= 1e5 || (size < 1e-3 && size > 0)) {
    return Number(value.toPrecision(3)).toExponential().replace("+", "");
  }
  return String(Number(value.toPrecision(6)));
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} [leastStep] 1 keeps them whole.
 * @returns {[number, string][]}
 */
export function roundTicks(from, to, leastStep = 0) {
  const rough = (to - from) / 5;
  if (!(rough > 0 && Number.isFinite(rough))) return [];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(leastStep, power * ([1, 2, 5].find((m) => m * power >= rough) ?? 10));
  const first = Math.ceil(from / step - 1e-9);
  return Array.from({ length: 7 }, (_, i) => (first + i) * step)
    .filter((value) => value <= to + step * 1e-9)
    .map((value) => [value, shortNumber(value)]);
}

/**
 * An axis from -x to x that holds all of `values`, and at least `least`.
 * @param {number[]} values
 * @param {number} least
 * @param {string} label
 * @returns {Axis}
 */
export function centredAxis(values, least, label) {
  const reach = 1.1 * Math.max(least, largest(values.map(Math.abs))) || 1;
  return { from: -reach, to: reach, label };
}

/**
 * An axis for things that are numbered from 0.
 * @param {number} count
 * @param {string} label
 * @returns {Axis}
 */
export function indexAxis(count, label) {
  return { from: -0.5, to: count - 0.5, label, ticks: roundTicks(0, count - 1, 1) };
}

/**
 * @param {string} description What a screen reader says.
 * @param {number} height
 */
export function plotSurface(description, height) {
  return svg("svg", {
    viewBox: `0 0 ${PLOT_WIDTH} ${height}`,
    role: "img",
    "aria-label": description,
  });
}

/**
 * Thousands of points as one path, which a browser draws far faster than as many elements.
 * @param {Point[]} points In the units of the viewBox.
 * @param {number} [leastWidth]
 */
export function dotsPath(points, leastWidth = 1) {
  const dots = new Set(points.map(([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}h.01`));
  const width = Math.min(4, Math.max(leastWidth, 110 / Math.sqrt(dots.size)));
  return svg("path", { class: "dots", d: [...dots].join(""), "stroke-width": width.toFixed(2) });
}

/** A frame with two axes. Its methods take the units of the axes, and style.css their classes. */
export class Chart {
  /**
   * @param {string} description
   * @param {Axis} x
   * @param {Axis} y
   * @param {number} [height]
   */
  constructor(description, x, y, height = 240) {
    this.root = plotSurface(description, height);
    this.right = PLOT_WIDTH - MARGIN.right;
    this.bottom = height - MARGIN.bottom;
    this.xAxis = x;
    this.yAxis = y;
    this.reset(x, y);
  }

  /**
   * Empties the chart, and gives it these axes.
   * @param {Axis} x
   * @param {Axis} y
   */
  reset(x, y) {
    this.xAxis = x;
    this.yAxis = y;
    this.root.replaceChildren();
    const { left, top } = MARGIN;
    for (const [value, text] of x.ticks ?? roundTicks(x.from, x.to)) {
      this.add("path", { class: "frame", d: `M${this.x(value)} ${this.bottom}v4` });
      this.add("text", { x: this.x(value), y: this.bottom + 16, "text-anchor": "middle" }, text);
    }
    for (const [value, text] of y.ticks ?? roundTicks(y.from, y.to)) {
      this.add("path", { class: "frame", d: `M${left} ${this.y(value)}h-4` });
      this.add("text", { x: left - 6, y: this.y(value) + 4, "text-anchor": "end" }, text);
    }
    this.add("path", {
      class: "frame",
      d: `M${left} ${top}H${this.right}V${this.bottom}H${left}z`,
    });
    const title = { class: "axis-title", "text-anchor": "middle" };
    this.add("text", { ...title, x: (left + this.right) / 2, y: this.bottom + 34 }, x.label);
    this.add(
      "text",
      { ...title, transform: `translate(11 ${(top + this.bottom) / 2})rotate(-90)` },
      y.label,
    );
  }

  /** @param {number} value */
  x(value) {
    const { from, to } = this.xAxis;
    return MARGIN.left + ((value - from) / (to - from || 1)) * (this.right - MARGIN.left);
  }

  /** @param {number} value */
  y(value) {
    const { from, to } = this.yAxis;
    return this.bottom - ((value - from) / (to - from || 1)) * (this.bottom - MARGIN.top);
  }

  /**
   * @param {keyof SVGElementTagNameMap} tag
   * @param {import("./dom.js").Attributes} attributes
   * @param {...(Node | string)} children
   */
  add(tag, attributes, ...children) {
    return this.root.appendChild(svg(tag, attributes, ...children));
  }

  /**
   * @param {Point[]} points
   * @param {string} style
   */
  line(points, style) {
    const d = points.map(
      ([x, y], i) => `${i ? "L" : "M"}${this.x(x).toFixed(1)} ${this.y(y).toFixed(1)}`,
    );
    return this.add("path", { class: `line ${style}`, d: d.join("") });
  }

  /**
   * @param {Point} corner
   * @param {Point} opposite
   * @param {string} style
   */
  box(corner, opposite, style) {
    const [left, right] = [this.x(corner[0]), this.x(opposite[0])];
    const d = `M${left} ${this.y(corner[1])}H${right}V${this.y(opposite[1])}H${left}z`;
    return this.add("path", { class: style, d });
  }

  /**
   * One cell for each score, row by row from the bottom, and the stronger the further it is from 0.
   * @param {number[]} scores In standard deviations.
   * @param {number} width
   * @param {number} full The score that has the full colour.
   * @param {(score: number) => string | null} styleOf Null leaves the cell out.
   * @param {(x: number, y: number) => string} nameOf
   */
  heatMap(scores, width, full, styleOf, nameOf) {
    scores.forEach((z, index) => {
      const style = styleOf(z);
      if (style === null) return;
      const [x, y] = [index % width, Math.floor(index / width)];
      const cell = this.box([x - 0.5, y - 0.5], [x + 0.5, y + 0.5], style);
      cell.setAttribute("fill-opacity", (Math.min(1, Math.abs(z) / full) ** 1.5).toFixed(2));
      cell.append(svg("title", {}, `${nameOf(x, y)}: ${z.toFixed(1)} σ`));
    });
  }

  /**
   * A dashed line across the chart.
   * @param {number} height
   */
  level(height) {
    return this.line(
      [
        [this.xAxis.from, height],
        [this.xAxis.to, height],
      ],
      "ideal",
    );
  }

  /**
   * Shades the heights within `reach` of 0, where chance alone would put a value.
   * @param {number} reach
   */
  band(reach) {
    return this.box([this.xAxis.from, -reach], [this.xAxis.to, reach], "band");
  }

  /**
   * One bar from 0 for each height, at 0, 1, 2 and on. However many there are, each is visible.
   * @param {number[]} heights
   */
  bars(heights) {
    const width = Math.max(0.8, (this.x(1) - this.x(0)) * (heights.length > 100 ? 1 : 0.8));
    const base = this.y(0).toFixed(1);
    const d = heights.map(
      (height, i) => `M${this.x(i).toFixed(2)} ${base}V${this.y(height).toFixed(1)}`,
    );
    return this.add("path", { class: "bars", d: d.join(""), "stroke-width": width });
  }

  /**
   * Marks a failure by its shape, for those who cannot see its colour.
   * @param {Point} point
   */
  cross([x, y]) {
    return this.add("path", {
      class: "cross",
      d: `M${this.x(x) - 4} ${this.y(y) - 4}l8 8m0 -8l-8 8`,
    });
  }

  /** @param {Point[]} points */
  dots(points) {
    return this.root.appendChild(dotsPath(points.map(([x, y]) => [this.x(x), this.y(y)])));
  }
}
