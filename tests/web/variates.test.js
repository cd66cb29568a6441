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
 * How many squares of a fine grid hold a point: few, if the points lie on a curve.
 * @param {string} path
 */
async function squaresFilled(path) {
  const squares = new Set();
  await reports.visit(path, async (page) => {
    for (const point of await dotsOf(page.locator('[data-plot="variate-pairs"]')))
      squares.add(point.map((at) => Math.floor(at / 2)).join());
  });
  return squares.size;
}

describe("the report on variates", () => {
  after(() => reports.stop());

  test("has a histogram and a Q-Q plot, for reals and for counts", async () => {
    for (const path of [cloud, counts]) {
      await reports.visit(path, async (page) => {
        const histogram = page.locator('.gallery [data-plot="histogram"]');
        assert.ok((await histogram.locator(".bin").count()) > 20);
        assert.ok((await dotsOf(page.locator('.gallery [data-plot="qq"]'))).length > 50);
        assert.doesNotMatch(await page.locator(".gallery").innerHTML(), /NaN|Infinity|undefined/);
      });
    }
  });

  test("draws them beside the findings", () =>
    reports.visit(counts, async (page) => {
      for (const name of ["histogram", "qq"])
        assert.ok((await page.locator(`.item [data-plot="${name}"]`).count()) > 0, name);
    }));

  test("shows the spiral that Box-Muller makes of a small multiplier", async () => {
    assert.ok(2 * (await squaresFilled(spiral)) < (await squaresFilled(cloud)));
  });
});
