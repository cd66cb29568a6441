"""--baseline and diff."""

import json
from xml.etree import ElementTree

from harness import CliTest, failures
from report_support import SMALL, packed, random_words, validate, weakened


def kinds(result):
    return {change["kind"] for change in result["diff"]["changes"]}


class Baseline(CliTest):
    def save(self, *args, name="old.json", **options):
        self.rngaudit("test", *args, *SMALL, "--json", name, **options)

    def check(self, *args, **options):
        return self.audit(*args, "--max-bytes", "256K", "--baseline", "old.json", **options)

    def test_a_weakened_bit_is_a_regression_that_is_named(self):
        self.save("stdin32", stdin=packed(random_words(1)))
        weak = packed(weakened(random_words(1), 13))
        self.save("stdin32", name="new.json", stdin=weak, status=1)
        text = self.rngaudit("diff", "old.json", "new.json", status=1).stdout.decode()
        self.assertRegex(text, r"REGRESSION +frequency.*\n.*[Bb]it 13\b")
        validate(json.loads(self.rngaudit("diff", "old.json", "new.json", "--json", "-",
                                          status=1).stdout), "diff")
        result = self.check("stdin32", stdin=weak, status=1)
        self.assertEqual((result["verdict"], kinds(result)), ("fail", {"new"}))
        self.assertEqual(kinds(self.check("stdin32", "--allow", "frequency", stdin=weak)),
                         {"allowed"})
        self.rngaudit("diff", "old.json", "new.json", "--allow", "frequency")

    def test_a_repaired_bit_is_an_improvement(self):
        self.save("stdin32", stdin=packed(weakened(random_words(1), 13)), status=1)
        self.assertEqual(kinds(self.check("stdin32", stdin=packed(random_words(1)))), {"fixed"})

    def test_a_new_seed_fails_only_with_same_stream(self):
        self.save("pcg32", "--seed", 1)
        self.assertEqual(self.check("pcg32", "--seed", 2)["diff"]["stream"]["state"], "changed")
        self.check("pcg32", "--seed", 1, "--same-stream")
        self.check("pcg32", "--seed", 2, "--same-stream", "--junit", "r.xml", status=1)
        failed = ElementTree.parse(self.folder / "r.xml").findall(".//testcase[failure]")
        self.assertEqual([case.get("name") for case in failed], ["same-stream"])

    def test_one_changed_value_is_found(self):
        self.save("stdin32", stdin=packed(random_words(1)))
        for index, bounds in ((99, (99, 100)), (40000, (32768, 65536))):
            words = random_words(1)
            words[index] ^= 1
            stream = self.check("stdin32", stdin=packed(words))["diff"]["stream"]
            self.assertEqual((stream["same_values"], stream["differs_by"]), bounds)

    def test_a_known_failure_passes_and_does_not_stop_the_run(self):
        self.save("randu", status=1)
        result = self.check("randu", "--junit", "r.xml")
        validate(result, "result")
        self.assertEqual((result["verdict"], result["diff"]["run_verdict"]), ("pass", "fail"))
        self.assertEqual((result["battery"]["name"], result["run"]["bytes"]), ("classic", 1 << 18))
        self.assertIn("known", kinds(result))
        self.assertEqual(len(result["diff"]["changes"]), len(failures(result)))
        self.assertEqual(ElementTree.parse(self.folder / "r.xml").getroot().get("failures"), "0")

    def test_a_known_failure_hides_no_later_one(self):
        known = packed(weakened(random_words(1), 2))
        other = weakened(random_words(2), 2)
        worse = packed(other[:40000] + [word & ~(1 << 31) for word in other[40000:]])
        self.save("stdin32", "--keep-going", stdin=known, status=1)
        self.assertIn("new", kinds(self.check("stdin32", stdin=worse, status=1)))
        self.save("stdin32", stdin=known, status=1)
        result = self.check("stdin32", "--allow", "frequency", stdin=worse, status=3)
        self.assertIn("unreached", kinds(result))

    def test_a_known_bit_hides_no_other(self):
        self.save("stdin32", "--keep-going", stdin=packed(weakened(random_words(1), 2)), status=1)
        other = weakened(random_words(2), 2)
        self.assertEqual(kinds(self.check("stdin32", stdin=packed(other))), {"known"})
        result = self.check("stdin32", stdin=packed(weakened(other, 9)), status=1)
        self.assertIn("bit 9", result["diff"]["changes"][0]["detail"])

    def test_a_baseline_is_read_however_it_was_saved(self):
        self.save("pcg32")
        path = self.folder / "old.json"
        text = json.dumps({**json.loads(path.read_text()), "later": [1]}, sort_keys=True, indent=1)
        for encoding in ("utf-8-sig", "utf-16"):
            path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
            self.check("pcg32", "--same-stream")

    def test_an_unusable_baseline_is_refused_with_the_cause(self):
        self.save("pcg32", "--only", "ks")
        path = self.folder / "old.json"
        text = path.read_text()
        check = ("test", "pcg32", "--baseline", "old.json")
        self.assertIn("no test in common", self.refusal(*check, "--only", "gap"))
        self.assertIn("overwrite", self.refusal(*check, "--json", "old.json"))
        for damaged, cause in (("", "empty"), (text[:900], "cut short"), ("[]", "not an object"),
                               ("<<<<<<< HEAD\n" + text, "not valid JSON"),
                               (text.replace("rngaudit/1", "rngaudit/9"), "schema"),
                               (text.replace('"results"', '"r"'), "'results' is missing")):
            path.write_text(damaged)
            self.assertRegex(self.refusal(*check), f"old.json.*{cause}")
        path.unlink()
        self.assertIn("No such file", self.refusal(*check))
        self.assertIn("--baseline", self.refusal("test", "pcg32", "--same-stream"))
