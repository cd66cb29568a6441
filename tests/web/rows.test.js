import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { Reports } from "./browser.js";

const reports = await Reports.start();
const bytes = execFileSync(
  process.env.RNGAUDIT ?? "",
  "generate pcg32 -n 6000 --format raw".split(" "),
);

// Six items turned round by 1 to 5 places, so that none is ever in its own position.
const turned = Array.from(bytes.subarray(0, 600), (byte) =>
  [0, 1, 2, 3, 4, 5].map((item) => (item + 1 + (byte % 5)) % 6).join(" "),
);
// The third character is a g twice as often as it should be.
const tokens = Array.from({ length: 3000 }, (_, i) =>
  Array.from(bytes.subarray(8 * i, 8 * i + 8), (byte, at) =>
    at === 2 && byte > 240 ? "g" : "ghijklmnopqrstuv"[byte % 16],
  ).join(""),
);

/**
 * What the strongest cells of one colour say of themselves.
 * @param {string} path
 * @param {string} plot
 * @param {string} colour
 */
async function strongCells(path, plot, colour) {
  /** @type {string[]} */
  let titles = [];
  await reports.visit(path, async (page) => {
    const figure = page.locator(`.item [data-plot="${plot}"]`).first();
    titles = await figure.locator(`.${colour}[fill-opacity="1.00"] title`).allTextContents();
  });
  return titles.map((title) => title.split(":")[0]);
}

describe("the report on rows", () => {
  after(() => reports.stop());

  test("draws items against positions", async () => {
    const args = "test - --only shuffle-positions";
    const path = reports.make("turned", 1, args, Buffer.from(turned.join("\n")));
    const cells = await strongCells(path, "positions", "heat");
    assert.ok(cells.length > 0);
    for (const cell of cells) assert.match(cell, /^item (\d) in position \1$/);
  });

  test("draws characters against positions only for a stored result that has them", async () => {
    const args = "test - --only token-characters --json tokens.json";
    const fresh = reports.make("tokens", 1, args, Buffer.from(tokens.join("\n")));
    assert.deepEqual(await strongCells(fresh, "characters", "surplus"), []);

    const result = JSON.parse(readFileSync(join(reports.folder, "tokens.json"), "utf8"));
    const excesses = Array.from({ length: 16 * 8 }, (_, cell) => (cell === 2 ? 12 : 0));
    const codes = Array.from("ghijklmnopqrstuv", (letter) => letter.charCodeAt(0));
    for (const statistic of result.results) {
      statistic.data = { character_z: excesses, length: [8], letter_codes: codes };
    }
    const path = reports.make("stored", 0, "report -", Buffer.from(JSON.stringify(result)));
    assert.deepEqual(await strongCells(path, "characters", "surplus"), ["letter 1 as character 3"]);
  });
});
