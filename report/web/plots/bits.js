import { centredAxis, Chart, indexAxis, SQUARE_HEIGHT } from "../chart.js";
import { caption } from "../dom.js";
import { hasSeries, SAMPLE_BITS, sampleOffsets } from "../run.js";

// In standard deviations: where the heat map is darkest, and where chance has all but ended.
const HOTTEST = 5.5;

/**
 * Like the series `pair_z`, from the sample, and with the excess of ones on the diagonal.
 * @param {import("../run.js").Run} run
 */
function samplePairZ(run) {
  const width = Math.min(run.bits, SAMPLE_BITS);
  const words = sampleOffsets({ ...run, size: 2 ** width });
  const columns = Array.from({ length: width }, (_, bit) =>
    Int8Array.from(words, (word) => 2 * (Math.floor(word / 2 ** bit) % 2) - 1),
  );
  return columns.flatMap((a) =>
    columns.map((b) => {
      let sum = 0;
      for (let n = 0; n < a.length; ++n) sum += a === b ? a[n] : a[n] * b[n];
      return sum / Math.sqrt(a.length);
    }),
  );
}

/** @type {import("../run.js").Plot} */
export const bitMapPlot = {
  name: "bit-map",
  title: "Heat map of the bits",
  shows: (statistic) => hasSeries(statistic, "pair_z"),
  standsAlone: (run) => run.size === 2 ** run.bits && run.bits > 1 && run.sample.length > 0,
  draw(run, statistic) {
    const scores = statistic?.data.pair_z ?? samplePairZ(run);
    const width = Math.floor(Math.sqrt(scores.length));
    const lowest = statistic ? 0 : run.bits - width;
    const axis = indexAxis(width, "bit (0 is the lowest)");
    axis.ticks = axis.ticks?.map(([at]) => [at, String(at + lowest)]);
    const chart = new Chart(
      "How far each two bits of a word are from independence",
      axis,
      axis,
      SQUARE_HEIGHT,
    );
    chart.heatMap(
      scores.slice(0, width * width),
      width,
      HOTTEST,
      (z) => (Math.abs(z) < HOTTEST ? "heat" : "hot"),
      (x, y) => `bits ${x + lowest} and ${y + lowest}`,
    );
    return [
      chart.root,
      caption(
        `The stronger a cell, the further two bits are from agreeing half the time${
          statistic ? "" : ", in the first values; the diagonal is the bias of one bit"
        }. Chance leaves a faint speckle. Outlined cells are beyond ${HOTTEST} σ.`,
      ),
    ];
  },
};

/** @type {import("../run.js").Plot} */
export const bitBiasPlot = {
  name: "bit-bias",
  title: "Bias of each bit",
  shows: (statistic) => hasSeries(statistic, "bit_z"),
  draw(_run, statistic) {
    if (!statistic) return [];
    const scores = statistic.data.bit_z;
    const chart = new Chart(
      "The excess of ones in each bit",
      indexAxis(scores.length, "bit (0 is the lowest)"),
      centredAxis(scores, 4, "excess of ones, in σ"),
    );
    chart.band(3);
    chart.bars(scores);
    const beyond = scores.flatMap((z, bit) => (Math.abs(z) < HOTTEST ? [] : [bit]));
    const named =
      beyond.length > 8 ? `${beyond.length} bits` : beyond.map((bit) => `bit ${bit}`).join(", ");
    const remark = named && ` Far outside it: ${named}.`;
    return [chart.root, caption(`Chance keeps nearly all bits in the shaded band.${remark}`)];
  },
};
