"""Engines side by side."""

import json

from harness import CliTest
from report_support import SMALL, packed, random_words, validate


class Compare(CliTest):
    def compare(self, *args):
        comparison = json.loads(self.rngaudit("compare", *args, *SMALL, "--json", "-").stdout)
        validate(comparison, "comparison")
        return comparison

    def test_names_the_sound_engine_and_the_flaws_of_the_other(self):
        comparison = self.compare("randu", "pcg32")
        sound, flawed = comparison["engines"]
        self.assertRegex(comparison["advice"], "^Choose pcg32")
        self.assertEqual((sound["flaws"], sound["first_failure_bytes"]), ([], None))
        self.assertEqual(flawed["standing"], "major-flaws")
        self.assertIn("15 planes", flawed["flaws"][0]["finding"])
        self.assertEqual([each["tests"]["spectral"] for each in (sound, flawed)], ["pass", "fail"])
        self.assertLess(flawed["first_failure_bytes"], flawed["bytes"])
        speed = sound["speed"]
        self.assertAlmostEqual(speed["ns_per_value"] * speed["gb_per_second"], 4)

    def test_marks_a_saved_speed_and_gives_a_file_none(self):
        self.rngaudit("test", "pcg32", *SMALL, "--json", "saved.json")
        (self.folder / "data.bin").write_bytes(packed(random_words(1)))
        saved, live, data = self.compare("saved.json", "pcg32", "data.bin")["engines"]
        self.assertEqual((saved["name"], live["name"]), ("pcg32 (saved.json)", "pcg32"))
        self.assertTrue(saved["speed"]["from_another_run"])
        self.assertFalse(live["speed"]["from_another_run"])
        self.assertIsNone(data["speed"])
        text = self.rngaudit("compare", "saved.json", "--markdown", "-").stdout.decode()
        self.assertRegex(text, r"(?s)\d\\\* \|.*not ranked by their p-values.*another run")

    def test_refuses_what_it_cannot_compare(self):
        self.assertIn("pcg32", self.refusal("compare", "randu", "pcg23"))
        self.assertIn("standard input", self.refusal("compare", "-", "stdin32"))
        (self.folder / "cut.json").write_text('{"schema": "rngaudit/1", "tool": ')
        self.assertIn("cut short", self.refusal("compare", "pcg32", "cut.json"))
