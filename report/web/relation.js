import { hasSeries, isCoarse, SAMPLE_BITS, sampleOffsets, tuplesOf } from "./run.js";

/** @typedef {import("./run.js").Run} Run */
/** @typedef {import("./run.js").Statistic} Statistic */

/**
 * @typedef {object} Relation Planes that a test found, and the sample as that test saw it.
 * @property {number[]} normal
 * @property {number[][]} tuples
 * @property {string[]} names Of the members of a tuple, as in "u[n+1]".
 */

/**
 * @param {number} length
 * @param {number} [stride]
 */
export function tupleNames(length, stride = 1) {
  return Array.from({ length }, (_, i) => (i === 0 ? "u[n]" : `u[n+${i * stride}]`));
}

/**
 * @param {number[]} a
 * @param {number[]} b
 */
export function dotProduct(a, b) {
  return a.reduce((sum, value, i) => sum + value * b[i], 0);
}

/**
 * Where each tuple lies between one plane and the next, from 0 to 1, with the planes at 1/2; and
 * how closely the tuples keep to them, from 0 to 1.
 * @param {Relation} relation
 */
export function phasesOf({ normal, tuples }) {
  const turns = tuples.map((tuple) => dotProduct(normal, tuple) % 1);
  const mean = (/** @type {(angle: number) => number} */ wave) =>
    turns.reduce((sum, turn) => sum + wave(2 * Math.PI * turn), 0) / turns.length;
  const [cosine, sine] = [mean(Math.cos), mean(Math.sin)];
  const centre = Math.atan2(sine, cosine) / (2 * Math.PI);
  return {
    phases: turns.map((turn) => (turn - centre + 2.5) % 1),
    closeness: Math.hypot(cosine, sine),
  };
}

/**
 * The relation behind a statistic that did not pass, if the sample is enough to show it.
 * @param {Run} run
 * @param {Statistic} [statistic]
 * @returns {Relation | undefined}
 */
export function relationOf(run, statistic) {
  if (!statistic || statistic.verdict === "pass" || !hasSeries(statistic, "relation"))
    return undefined;
  const normal = statistic.data.relation;
  const stride = Math.max(1, Math.round(statistic.data.stride?.[0] ?? 1));
  const lowBits = statistic.data.low_bits?.[0];
  if (lowBits && run.bits > SAMPLE_BITS) return undefined;
  const values = lowBits ? sampleOffsets(run).map((x) => (x / 2 ** lowBits) % 1) : run.sample;
  const tuples = tuplesOf(values, normal.length, stride);
  const names = tupleNames(normal.length, stride).map((name) => (lowBits ? `low ${name}` : name));
  const relation = { normal, tuples, names };
  return phasesOf(relation).closeness > 4 / Math.sqrt(tuples.length) ? relation : undefined;
}

/**
 * The same for a relation among `length` values, with planes so few that single ones can be seen.
 * @param {number} length
 * @param {Run} run
 * @param {Statistic} [statistic]
 */
export function visiblePlanes(length, run, statistic) {
  if (isCoarse(run) || statistic?.data.relation?.length !== length) return undefined;
  const relation = relationOf(run, statistic);
  if (!relation || phasesOf(relation).closeness < 0.5) return undefined;
  return relation.tuples.length / Math.hypot(...relation.normal) >= 8 ? relation : undefined;
}

/**
 * What a gallery offers for tuples of `length`: the planes that were found, and the values as they
 * are. Planes among those very values come first.
 * @param {number} length
 * @param {Run} run
 * @returns {Statistic[]}
 */
export function tupleSubjects(length, run) {
  const found = run.statistics.filter((statistic) => visiblePlanes(length, run, statistic));
  const isPlain = (/** @type {Statistic} */ { data }) =>
    !data.low_bits && (data.stride?.[0] ?? 1) === 1;
  if (found.length === 0 || isPlain(found[0])) return found;
  return [{ id: "the values", test: "", verdict: "pass", data: {} }, ...found];
}
