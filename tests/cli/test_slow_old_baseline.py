"""A result of an earlier release must open whole, and work as a baseline, in every later one.

Never write the fixtures again. When the format gains keys, add one for the new release.
"""

import json

from harness import ROOT, CliTest, failures
from report_support import assert_holds_all_of, validate

FIXTURES = sorted((ROOT / "tests/cli/baselines").glob("*.json"))


class OldBaseline(CliTest):
    def test_it_opens_whole(self):
        self.assertTrue(FIXTURES)
        for path in FIXTURES:
            saved = json.loads(path.read_text())
            validate(saved, "result")
            again = self.rngaudit("report", path, "--json", "-", "--html", "r.html").stdout
            assert_holds_all_of(self, json.loads(again), saved)

    def test_it_gates_the_same_stream_and_knows_its_failures(self):
        for path in FIXTURES:
            saved = json.loads(path.read_text())
            source = (saved["source"]["spec"], "--seed", saved["source"]["seed"])
            gate = ("--baseline", path, "--max-bytes", saved["run"]["bytes"])
            diff = self.audit(*source, *gate, "--same-stream")["diff"]
            self.assertEqual(diff["stream"]["same_values"], saved["run"]["values"])
            self.assertLessEqual({row["test"] for row in failures(saved)},
                                 {change["test"] for change in diff["changes"]})
            self.audit("randu", *gate, status=1)

    def test_it_works_with_checks_that_have_since_changed_or_gone(self):
        saved = json.loads(FIXTURES[0].read_text().replace('"gap"', '"gone"')
                           .replace('"gap/', '"gone/'))
        saved["battery"]["checks"][0]["parameters"] = {"no_longer_known": 1}
        (self.folder / "old.json").write_text(json.dumps(saved))
        result = self.audit(saved["source"]["spec"], "--seed", saved["source"]["seed"],
                            "--baseline", "old.json", "--max-bytes", "256K", "--same-stream")
        self.assertIn("The batteries differ", " ".join(result["diff"]["notes"]))
