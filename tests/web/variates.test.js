import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, describe, test } from "node:test";
import { dotsOf, Reports } from "./browser.js";

const reports = await Reports.start();

/**
 * A report on 8,192 variates that `generate` makes.
 * @param {string} name
 * @param {number} status
 * @param {string} made The arguments of `generate`.
 * @param {string} stated The distribution that they are tested against.
 */
function reportOn(name, status, made, stated) {
  const args = ["generate", ...made.split(" "), "-n", "8192"];
  const input = execFileSync(process.env.RNGAUDIT ?? "", args);
  return reports.make(name, status, `test - -b classic --dist ${stated}`, input);
}

const BOX_MULLER = "--dist normal --method box-muller";
const spiral = reportOn("spiral", 1, `lcg:a=9,c=1,m=2^21 ${BOX_MULLER}`, "normal");
const cloud = reportOn("cloud", 0, `pcg32 ${BOX_MULLER}`, "normal");
const counts = reportOn("counts", 1, "pcg32 --dist poisson:mean=4.5", "poisson:mean=4");

/**
 * The share of the drawn pairs whose radius and angle are those of u2 = 9 u1 modulo 1.
 * @param {string} path
 */
async function shareOnSpiral(path) {
  let share = NaN;
  await reports.visit(path, async (page) => {
    const figure = page.locator('[data-plot="variate-pairs"]');
    // Both axes have one scale. The ticks at 0 and 2 give it, and y's labels stand 4 below theirs.
    const tick = async (/** @type {string} */ text, /** @type {number} */ axis) =>
      Number(await figure.getByText(text, { exact: true }).nth(axis).getAttribute("xy"[axis]));
    const [left, top] = [await tick("0", 0), (await tick("0", 1)) - 4];
    const unit = ((await tick("2", 0)) - left) / 2;
    const errors = (await dotsOf(figure)).map(([across, down]) => {
      const [x, y] = [(across - left) / unit, (top - down) / unit];
      return Math.atan2(y, x) - 2 * Math.PI * 9 * Math.exp(-(x * x + y * y) / 2);
    });
    share = errors.filter((error) => Math.cos(error) > Math.cos(0.2)).length / errors.length;
  });
  return share;
}

describe("the report on variates", () => {
  after(() => reports.stop());

  test("has a histogram and a Q-Q plot, for reals and for counts", async () => {
    for (const path of [cloud, counts]) {
      await reports.visit(path, async (page) => {
        const histogram = page.locator('.gallery [data-plot="histogram"]');
        assert.ok((await histogram.locator(".bin").count()) > 20);
        // Equal points are drawn once, and the counts take only some 15 values.
        const points = await dotsOf(page.locator('.gallery [data-plot="qq"]'));
        assert.ok(points.length > (path === counts ? 12 : 50));
        const gallery = await page
          .locator(".gallery")
          .evaluate((node) => new XMLSerializer().serializeToString(node));
        assert.doesNotMatch(gallery, /NaN|Infinity|undefined/);
      });
    }
  });

  test("draws them beside the findings", () =>
    reports.visit(counts, async (page) => {
      for (const name of ["histogram", "qq"])
        assert.ok((await page.locator(`.item [data-plot="${name}"]`).count()) > 0, name);
    }));

  test("shows the spiral that Box-Muller makes of a small multiplier", async () => {
    assert.ok((await shareOnSpiral(spiral)) > 0.99);
    assert.ok((await shareOnSpiral(cloud)) < 0.1);
  });
});
