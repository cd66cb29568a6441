import { Chart, largest, shortNumber } from "../chart.js";
import { caption, svg } from "../dom.js";

// In powers of ten. Lines level off here, so that one extreme test cannot flatten the others.
const MOST_EVIDENCE = 1e6;

/** @param {number} power Of two. */
function sizeLabel(power) {
  return `${2 ** (power % 10)} ${["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"][Math.floor(power / 10)]}`;
}

/**
 * A p-value of 1e-5000 and one of 0.01 must both be seen, so heights are logarithms twice over.
 * @param {number} log10p
 */
function evidenceHeight(log10p) {
  return Math.log10(1 + Math.min(MOST_EVIDENCE, Math.max(0, -log10p)));
}

/**
 * @param {import("../run.js").Run} run
 * @returns {[import("../chart.js").Axis, import("../chart.js").Axis]}
 */
function evidenceAxes(run) {
  const powers = run.bytes.map((bytes) => Math.log2(Math.max(1, bytes)));
  const [first, last] = [Math.floor(powers[0]), Math.ceil(largest(powers))];
  const every = Math.ceil((last - first + 1) / 5);
  const ticked = Array.from(
    { length: Math.floor((last - first) / every) + 1 },
    (_, i) => first + i * every,
  );
  const all = run.evidence.flatMap(({ log10p }) =>
    log10p.map((value) => evidenceHeight(value ?? 0)),
  );
  const top = 1.1 * Math.max(largest(all), evidenceHeight(2 * Math.log10(run.alpha)), 1);
  const exponents = [0, 1, 3, 10, 100, 1e3, 1e4, 1e5, MOST_EVIDENCE].filter(
    (e) => evidenceHeight(-e) <= top && (top < 3 || (e !== 1 && e !== 3)),
  );
  const label = (/** @type {number} */ e) => (e === MOST_EVIDENCE ? "≥1e6" : shortNumber(e));
  return [
    {
      from: first - 0.5,
      to: last + 0.5,
      label: "data read",
      ticks: ticked.map((p) => [p, sizeLabel(p)]),
    },
    {
      from: 0,
      to: top,
      label: "evidence: −log₁₀ p",
      ticks: exponents.map((e) => [evidenceHeight(-e), label(e)]),
    },
  ];
}

/** @type {import("../run.js").Plot} */
export const evidencePlot = {
  name: "evidence",
  title: "Evidence against data read",
  shows: (_row, run) => run.bytes.length > 0,
  subjects: (run) =>
    run.evidence
      .filter(({ log10p }) => log10p.some((value) => value !== null))
      .sort((a, b) => (a.failsAt ?? Number.MAX_VALUE) - (b.failsAt ?? Number.MAX_VALUE))
      .map(({ test, failsAt }) => ({
        id: test,
        test,
        verdict: failsAt ? "fail" : "pass",
        data: {},
      })),
  draw(run, statistic) {
    const [x, y] = evidenceAxes(run);
    const chart = new Chart("The evidence of each test at each checkpoint", x, y, 260);
    const chosenLast = [...run.evidence].sort(
      (a, b) => Number(a.test === statistic?.test) - Number(b.test === statistic?.test),
    );
    for (const { test, log10p, failsAt } of chosenLast) {
      /** @type {[number, number][]} */
      const points = [];
      log10p.forEach((value, i) => {
        if (value !== null)
          points.push([Math.log2(Math.max(1, run.bytes[i])), evidenceHeight(value)]);
      });
      chart
        .line(points, test === statistic?.test ? "data" : "other")
        .append(svg("title", {}, test));
      if (test === statistic?.test || points.length === 1) chart.dots(points);
      if (test !== statistic?.test) continue;
      for (const point of points.filter(([at]) => failsAt && at >= Math.log2(failsAt)))
        chart.cross(point);
    }
    const alpha = evidenceHeight(Math.log10(run.alpha));
    chart.level(alpha);
    return [
      chart.root,
      caption(
        `The bold line is ${statistic?.test}, the thin ones the other tests. Chance stays low and a flaw ` +
          "climbs. Nothing fails below the dashed line; crosses mark a failure.",
      ),
    ];
  },
};
