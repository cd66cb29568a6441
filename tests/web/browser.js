// Makes reports with the program in $RNGAUDIT, and opens them in the chromium on PATH.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export class Reports {
  static async start() {
    const executablePath = (process.env.PATH ?? "")
      .split(delimiter)
      .map((folder) => join(folder, "chromium"))
      .find((path) => existsSync(path));
    assert.ok(executablePath, "chromium is not on PATH");
    return new Reports(
      await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] }),
    );
  }

  /** @param {import("playwright-core").Browser} browser */
  constructor(browser) {
    this.browser = browser;
    this.folder = mkdtempSync(join(tmpdir(), "rngaudit-web-"));
  }

  async stop() {
    await this.browser.close();
    rmSync(this.folder, { recursive: true });
  }

  /**
   * Runs rngaudit with `args` and --html, and returns the page's path.
   * @param {string} name
   * @param {number} status
   * @param {string} args Split at spaces.
   * @param {Uint8Array} [input]
   */
  make(name, status, args, input) {
    const path = join(this.folder, `${name}.html`);
    const done = spawnSync(process.env.RNGAUDIT ?? "", [...args.split(" "), "--html", path], {
      cwd: this.folder,
      input,
    });
    assert.equal(done.status, status, String(done.error ?? done.stderr));
    return path;
  }

  /**
   * Hands the open page to `use`, then asserts that it logged nothing and asked for nothing.
   * @param {string} path
   * @param {(page: Page) => Promise<void>} use
   * @param {import("playwright-core").BrowserContextOptions} [options]
   */
  async visit(path, use, options = {}) {
    const page = await this.browser.newPage(options);
    const url = pathToFileURL(path).href;
    /** @type {string[]} */
    const trouble = [];
    page.on("console", (message) => trouble.push(message.text()));
    page.on("pageerror", (error) => trouble.push(String(error)));
    page.on("request", (request) => request.url() === url || trouble.push(request.url()));
    try {
      await page.goto(url);
      assert.deepEqual(trouble, []);
      await use(page);
      assert.deepEqual(trouble, []);
    } finally {
      await page.close();
    }
  }
}

/**
 * The points of a scatter plot, as they are drawn.
 * @param {import("playwright-core").Locator} figure
 */
export async function dotsOf(figure) {
  const path = (await figure.locator(".dots").getAttribute("d")) ?? "";
  return [...path.matchAll(/M(\S+) ([^h]+)h/g)].map((match) => [
    Number(match[1]),
    Number(match[2]),
  ]);
}
