import { createLinter } from "actionlint";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

test("actionlint accepts the GitHub workflow of docs/ci.md", async () => {
  const manual = readFileSync(new URL("../../docs/ci.md", import.meta.url), "utf8");
  const workflow = manual.match(/### GitHub Actions\s+```yaml\n(.*?)```/s)?.[1] ?? "";
  const lint = async (/** @type {string} */ text) => (await createLinter())(text, "audit.yml");
  assert.deepEqual(await lint(workflow), []);
  assert.notDeepEqual(await lint(workflow.replace("runs-on", "run-on")), []);
});
