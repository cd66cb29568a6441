// The data that report/plot_json.cpp embeds in the page.

/**
 * @typedef {object} Statistic One statistic.
 * @property {string} id
 * @property {string} test
 * @property {string} verdict
 * @property {"by-series" | "value-cells" | "histogram" | "quantiles"} [plot] See CheckTraits::Plot.
 * @property {Record<string, number[]>} data Its series; see battery/statistic.hpp.
 */

/**
 * @typedef {object} Evidence The history of one test.
 * @property {string} test
 * @property {(number | null)[]} log10p The least of its statistics, at each checkpoint.
 * @property {number | null} failsAt In bytes.
 */

/**
 * @typedef {object} Run
 * @property {"bits" | "range" | "real"} kind
 * @property {number} bits
 * @property {number} low The least value.
 * @property {number} size How many values there are.
 * @property {number} alpha
 * @property {number[]} bytes At each checkpoint.
 * @property {Evidence[]} evidence
 * @property {number[]} sample The first values, as fractions of `size`.
 * @property {Statistic[]} statistics The most telling first.
 */

/**
 * @typedef {object} Plot One kind of picture.
 * @property {string} name Its `data-plot` attribute.
 * @property {string} title
 * @property {(statistic: Statistic, run: Run) => boolean} shows Whether it can draw this statistic.
 * @property {(statistic: Statistic) => boolean} [reveals] Whether the flaw would be seen; by default, yes.
 * @property {(run: Run) => boolean} [standsAlone] Whether it can be drawn with no statistic.
 * @property {(run: Run) => Statistic[]} [subjects] What the gallery offers, if not each statistic it shows.
 * @property {(run: Run, statistic?: Statistic) => Element[]} draw
 */

// A double holds this many of a value's top bits.
export const SAMPLE_BITS = 53;

/**
 * Whether `statistic` has each of the series, and none is empty.
 * @param {Statistic} statistic
 * @param {...string} names
 */
export function hasSeries(statistic, ...names) {
  return names.every((name) => statistic.data[name]?.length > 0);
}

/**
 * The sample as whole numbers from 0. Exact for up to SAMPLE_BITS bits.
 * @param {Run} run
 */
export function sampleOffsets(run) {
  return run.sample.map((fraction) => Math.round(fraction * run.size));
}

/**
 * Whether the values are so few, as with dice, that points would hide each other.
 * @param {Run} run
 */
export function isCoarse(run) {
  return run.size <= 64;
}

/**
 * The sample, with each coarse value moved to a place within its cell, so that density shows.
 * @param {Run} run
 */
export function spreadSample(run) {
  if (!isCoarse(run)) return run.sample;
  return run.sample.map((fraction, index) => {
    // A hash of the index, so that the page looks the same each time it is opened.
    let hash = index + 1;
    for (const odd of [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35])
      hash = Math.imul(hash ^ (hash >>> 15), odd);
    return fraction + (0.08 + (0.84 * (hash >>> 0)) / 2 ** 32) / run.size;
  });
}

/**
 * Each run of `length` values that lie `stride` apart.
 * @param {number[]} values
 * @param {number} length
 * @param {number} [stride]
 */
export function tuplesOf(values, length, stride = 1) {
  const count = Math.max(0, values.length - (length - 1) * stride);
  return Array.from({ length: count }, (_, n) =>
    Array.from({ length }, (_unused, i) => values[n + i * stride]),
  );
}

/**
 * For dice and the like, ticks that name the values.
 * @param {Run} run
 * @param {number} from
 * @param {number} to
 * @returns {[number, string][] | undefined}
 */
export function valueTicks(run, from, to) {
  if (!isCoarse(run) || run.kind === "real") return undefined;
  const every = Math.ceil((run.size * (to - from)) / 10);
  /** @type {[number, string][]} */
  const ticks = Array.from({ length: run.size }, (_, i) => [
    (i + 0.5) / run.size,
    String(run.low + i),
  ]);
  return ticks.filter(([at], i) => i % every === 0 && at >= from && at <= to);
}
