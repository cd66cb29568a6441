import axe from "axe-core";
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { dotsOf, Reports } from "./browser.js";

/** @typedef {import("playwright-core").Page} Page */

const reports = await Reports.start();
const SMALL = "-b classic --max-bytes 512K";
const COMMON_PLOTS = [
  "pairs",
  "triples",
  "ecdf",
  "cells",
  "bit-map",
  "bit-bias",
  "lags",
  "evidence",
];

const noise = createHash("shake256", { outputLength: 6000 }).update("dice").digest();
const rolls = [...noise].filter((byte) => byte < 252).map((byte) => 1 + (byte % 6));

const flawed = reports.make(
  "randu",
  1,
  "test randu --max-bytes 512K --keep-going --json randu.json",
);
const sound = reports.make("pcg32", 0, `test pcg32 ${SMALL}`);
const dice = reports.make("dice", 0, "test stdin8 --range 1..6", Uint8Array.from(rolls));
const compared = reports.make("compared", 0, `compare randu.json pcg32 ${SMALL}`);

/** @type {(page: Page, name: string) => import("playwright-core").Locator} */
const figureNamed = (page, name) => page.locator(`.gallery [data-plot="${name}"]`);

/**
 * How many upright lines the points of a plot form.
 * @param {import("playwright-core").Locator} figure
 */
async function linesIn(figure) {
  const xs = (await dotsOf(figure)).map(([x]) => x).sort((a, b) => a - b);
  return 1 + xs.filter((x, i) => x - xs[i - 1] > 8).length;
}

describe("the HTML report", () => {
  after(() => reports.stop());

  test("draws every plot, and every choice in it, for flawed and sound words and dice", async () => {
    for (const path of [flawed, sound, dice]) {
      assert.ok(statSync(path).size < 2e6);
      await reports.visit(path, async (page) => {
        for (const name of COMMON_PLOTS)
          assert.equal(await figureNamed(page, name).count(), 1, name);
        const broken = await page.evaluate(() =>
          [...document.querySelectorAll("select")].flatMap((select) =>
            [...select.options].flatMap((option, index) => {
              select.selectedIndex = index;
              select.dispatchEvent(new Event("change"));
              const figure = select.closest("figure");
              const text = figure ? new XMLSerializer().serializeToString(figure) : "";
              return /<path/.test(text) && !/NaN|Infinity|undefined/.test(text)
                ? []
                : [option.text];
            }),
          ),
        );
        assert.deepEqual(broken, []);
      });
    }
  });

  test("shows RANDU's 15 planes beside the finding, and again after it is turned", () =>
    reports.visit(flawed, async (page) => {
      const finding = page.locator(".item").first();
      assert.match(await finding.innerText(), /15 planes/);
      assert.equal(await linesIn(finding), 15);
      await finding.locator("svg").press("ArrowLeft");
      assert.notEqual(await linesIn(finding), 15);
      await finding.getByRole("button", { name: "edge-on" }).press("Enter");
      assert.equal(await linesIn(finding), 15);
      await finding
        .locator("svg")
        .dragTo(finding.locator("figcaption"), { targetPosition: { x: 1, y: 1 } });
      assert.notEqual(await linesIn(finding), 15);
    }));

  test("zooms into the pairs and moves among them; a sound source has no planes", () =>
    reports.visit(sound, async (page) => {
      assert.equal(await page.getByRole("button", { name: "edge-on" }).count(), 0);
      const pairs = figureNamed(page, "pairs");
      const all = await dotsOf(pairs);
      await pairs.getByRole("button", { name: "Zoom in" }).click();
      const quarter = await dotsOf(pairs);
      assert.ok(Math.abs(quarter.length / all.length - 0.25) < 0.02);
      await pairs.locator("svg").press("ArrowRight");
      assert.notDeepEqual(await dotsOf(pairs), quarter);
      await pairs.getByRole("button", { name: "Reset" }).click();
      assert.deepEqual(await dotsOf(pairs), all);
    }));

  test("sorts and filters the table", () =>
    reports.visit(flawed, async (page) => {
      /** @type {{id: string, verdict: string, log10_p?: number}[]} */
      const results = JSON.parse(readFileSync(join(reports.folder, "randu.json"), "utf8")).results;
      const shown = () => page.locator(".searchable tbody tr:visible th").allInnerTexts();
      const judged = results.filter((statistic) => statistic.verdict !== "skipped");
      const ranks = async () =>
        (await shown()).flatMap(
          (id) => judged.find((statistic) => statistic.id === id)?.log10_p ?? [],
        );
      const ascending = judged.map((statistic) => statistic.log10_p ?? 0).sort((a, b) => a - b);
      await page.getByRole("button", { name: "p-value" }).click();
      assert.deepEqual(await ranks(), ascending);
      await page.getByRole("button", { name: "p-value" }).press("Space");
      assert.deepEqual(await ranks(), ascending.reverse());
      await page.getByLabel("Filter").fill("Spectral/ FAIL");
      const wanted = results.filter(
        (statistic) => statistic.id.startsWith("spectral/") && statistic.verdict === "fail",
      );
      assert.deepEqual((await shown()).sort(), wanted.map((statistic) => statistic.id).sort());
    }));

  test("keeps hostile names as text", async () => {
    const hostile = `</script><!--<script>"'&lt;<img src=x onerror=alert(1)></title>{}\${x}`;
    const result = JSON.parse(readFileSync(join(reports.folder, "randu.json"), "utf8"));
    result.source.spec = result.battery.name = result.tool.version = `${hostile}\u001b`;
    result.command = [hostile];
    for (const statistic of result.results) {
      Object.assign(statistic, {
        id: hostile + statistic.id,
        test: hostile + statistic.test,
        finding: hostile,
        note: hostile,
      });
    }
    writeFileSync(join(reports.folder, "hostile.json"), JSON.stringify(result));
    for (const command of ["report", "compare"]) {
      await reports.visit(reports.make(command, 0, `${command} hostile.json`), async (page) => {
        assert.ok((await page.title()).includes(`${hostile}\\x1b`));
        assert.ok((await page.locator(".item p").first().innerText()).startsWith(hostile));
        assert.ok((await page.locator(".item figcaption").first().innerText()).includes(hostile));
        assert.equal(await page.locator("img, main script").count(), 0);
      });
    }
  });

  test("shows the verdict and the table without JavaScript", () =>
    reports.visit(
      flawed,
      async (page) => {
        assert.match(await page.locator("h1").innerText(), /^FAIL\s+randu/);
        assert.ok(await page.getByRole("rowheader", { name: "spectral/dim3" }).isVisible());
      },
      { javaScriptEnabled: false },
    ));

  test("fits a phone, and passes an accessibility audit in light and dark", async () => {
    for (const [path, colorScheme] of /** @type {const} */ ([
      [dice, "light"],
      [compared, "dark"],
    ])) {
      const check = async (/** @type {Page} */ page) => {
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
        const audit = "axe.run().then((found) => found.violations.map((each) => each.id))";
        assert.deepEqual(await page.evaluate(`${axe.source};${audit}`), []);
      };
      await reports.visit(path, check, { colorScheme, viewport: { width: 360, height: 740 } });
    }
  });

  test("prints as at most two pages, which say what a pass does not prove", () =>
    reports.visit(flawed, async (page) => {
      await page.emulateMedia({ media: "print" });
      assert.match(await page.locator("main").innerText(), /Fingerprint.*cryptography/s);
      const pdf = (await page.pdf({ format: "Letter" })).toString("latin1");
      assert.match(pdf, /\/Type \/Pages\s+\/Count [12]\b/);
    }));

  test("advises the sound engine in a comparison, with a picture of each", () =>
    reports.visit(compared, async (page) => {
      assert.match(await page.locator("h1").innerText(), /Choose pcg32/);
      assert.equal(await page.locator(".item svg").count(), 2);
      assert.equal(await linesIn(page.locator(".item").last()), 15);
    }));
});
