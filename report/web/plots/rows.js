import { Chart, indexAxis, largest, roundTicks, SQUARE_HEIGHT } from "../chart.js";
import { caption } from "../dom.js";
import { hasSeries } from "../run.js";

// In standard deviations: what chance all but never reaches.
const BEYOND_CHANCE = 5;

/**
 * Draws a table of excesses, row by row from the bottom, and returns the sentence that explains
 * its colours.
 * @param {Chart} chart
 * @param {number[]} scores In standard deviations.
 * @param {number} width
 * @param {(x: number, y: number) => string} nameOf
 */
function drawExcesses(chart, scores, width, nameOf) {
  const sizes = scores.map(Math.abs).sort((a, b) => a - b);
  // A few extreme cells should not make all the others pale.
  const full = Math.max(BEYOND_CHANCE, sizes[Math.floor(0.98 * sizes.length)] ?? 0);
  chart.heatMap(scores, width, full, (z) => (z === 0 ? null : z > 0 ? "surplus" : "heat"), nameOf);
  return (
    `Red is too often, and blue too seldom; the full colour is ${Math.round(full)} σ, and the ` +
    `furthest cell ${largest(sizes).toFixed(1)} σ. Chance leaves a faint speckle with no pattern.`
  );
}

/** @type {import("../run.js").Plot} */
export const positionsPlot = {
  name: "positions",
  title: "Items against positions",
  shows: (statistic) => hasSeries(statistic, "position_z", "items"),
  draw(_run, statistic) {
    if (!statistic) return [];
    const side = Math.floor(Math.sqrt(statistic.data.position_z.length));
    const each = statistic.data.items[0] / side;
    /** @param {string} label */
    const axisOf = (label) => ({
      ...indexAxis(side, label),
      ticks: roundTicks(0, statistic.data.items[0] - 1, 1).map(
        ([at, text]) => /** @type {[number, string]} */ ([(at + 0.5) / each - 0.5, text]),
      ),
    });
    const origin = statistic.data.from_last_row?.[0]
      ? "position in the shuffle before"
      : "item, in sorted order from 0";
    const chart = new Chart(
      "How often each item lands in each position",
      axisOf("position"),
      axisOf(origin),
      SQUARE_HEIGHT,
    );
    const colours = drawExcesses(
      chart,
      statistic.data.position_z.slice(0, side * side),
      side,
      (x, y) => `item ${Math.ceil(y * each)} in position ${Math.ceil(x * each)}`,
    );
    const groups = each > 1 ? ` A cell holds about ${Math.round(each)} items and positions.` : "";
    return [chart.root, caption(colours + groups)];
  },
};

/** @type {import("../run.js").Plot} */
export const charactersPlot = {
  name: "characters",
  title: "Characters against positions",
  shows: (statistic) => hasSeries(statistic, "character_z", "length", "letter_codes"),
  draw(_run, statistic) {
    if (!statistic) return [];
    const length = Math.max(1, Math.floor(statistic.data.length[0]));
    const height = Math.ceil(statistic.data.character_z.length / length);
    const letters = statistic.data.letter_codes.map((code) => String.fromCharCode(code));
    const every = Math.ceil(letters.length / 16);
    const across = indexAxis(length, "character of the token");
    across.ticks = roundTicks(1, length, 1).map(([at, text]) => [at - 1, text]);
    const upwards = indexAxis(height, "letter of the commonest alphabet");
    upwards.ticks = letters.flatMap((letter, i) =>
      i % every === 0 ? [/** @type {[number, string]} */ ([i, letter])] : [],
    );
    const chart = new Chart(
      "How often each letter stands in each position",
      across,
      upwards,
      SQUARE_HEIGHT,
    );
    const colours = drawExcesses(
      chart,
      statistic.data.character_z,
      length,
      (x, y) => `letter ${y + 1} as character ${x + 1}`,
    );
    return [chart.root, caption(`${colours} Fixed characters are blank.`)];
  },
};
