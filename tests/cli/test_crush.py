"""TestU01's larger batteries, as a user meets them."""

import json
import struct

import harness
from crush_support import CrushTest
from report_support import validate


class Crush(CrushTest):
    def test_small_batteries_of_bits_agree_with_testu01(self):
        for name in ("rabbit", "alphabit", "block-alphabit"):
            for bits in (1000, 70000):
                self.assert_sized_agrees(name, "mt19937", bits)

    def test_the_summary_has_testu01s_numbers_and_notation(self):
        text = self.rngaudit("test", "xorshift32", "-b", "rabbit", "--set", "total_bits=100000",
                             "--only", "5,11,21", status=1).stdout.decode()
        self.assertIn("Of 4 statistics on 100000 bits", text)
        self.assertRegex(text, r"\n +5 +LinearComp +1 - eps1 +FAIL\n +21 +MatrixRank, 32 x 32 ")
        self.assertIn("linear feedback shift register of degree 1024", text)

    def test_a_test_chosen_by_its_number_starts_at_the_first_value(self):
        test = ["mt19937", "-b", "alphabit", "--set", "total_bits=70000"]
        [alone] = self.audit(*test, "--only", "7")["results"]
        together = harness.statistics(self.audit(*test, "--set", "schedule=side-by-side"))
        self.assertEqual(together[alone["id"]][0], alone["statistic"])
        self.assertIn("no test number 11", self.refusal("test", "pcg32", "-b", "smallcrush",
                                                        "--only", "11"))
        self.assertIn("no test number 10", self.refusal("test", *test, "--only", "10"))

    def test_calibrate_runs_a_battery_at_the_size_that_is_set(self):
        flags = ["-b", "alphabit", "--set", "total_bits=1048576"]
        text = self.rngaudit("calibrate", "pcg32", *flags, "--runs", 2).stdout.decode()
        # Nine tests of 128 KiB, and what is left of the last block.
        self.assertRegex(text, r"alphabit, 2 runs of 1\.\d+ MiB")

    def test_sizes_follow_only_from_total_bits(self):
        for setting, cure in (("samples=1000", "Set total_bits"), ("total_bits=5", "from 512")):
            self.assertIn(cure, self.refusal("test", "pcg32", "-b", "rabbit", "--set", setting))

    def test_a_file_is_one_string_of_bits_however_it_is_saved(self):
        data = self.rngaudit("generate", "pcg32", "--count", 500, "--format", "raw").stdout
        (self.folder / "a.bin").write_bytes(data)
        (self.folder / "a.txt").write_text("".join(f"{byte:08b}" for byte in data))
        words = struct.pack("<500I", *struct.unpack(">500I", data))
        piped = self.audit("stdin32", "-b", "alphabit", "--set", "total_bits=16000",
                           "--set", "schedule=side-by-side", stdin=words)
        for source in (["a.bin"], ["a.bin", "--bits", 8], ["a.bin", "--bits", 64], ["a.txt"]):
            self.assertEqual(harness.statistics(self.audit(*source, "-b", "alphabit")),
                             harness.statistics(piped), source)
        short = self.audit("a.bin", "-b", "alphabit", "--set", "total_bits=32000", status=3)
        self.assertIn("4,000 bytes", short["message"])

    def test_a_campaign_shows_the_failures_that_all_seeds_share(self):
        halves = [{"source": "xorshift128plus", "name": part,
                   "options": {"set": [f"part={part}", "total_bits=70000"], "only": "5,21"}}
                  for part in ("high", "low")] + ["xorshift32"]
        plan = {"sources": halves, "batteries": ["rabbit"], "seeds": [1, 2],
                "options": {"set": "total_bits=70000", "only": "5,21"}}
        (self.folder / "plan.json").write_text(json.dumps(plan))
        text = self.rngaudit("campaign", "plan.json", "--out", "out", status=1).stdout.decode()
        self.assertRegex(text, r"xorshift32 +rabbit +2 \(5 21\), 2 \(5 21\) +5 21\n")
        self.assertRegex(text, r"high +rabbit +0, 0 +none\n")
        self.assertIn("as TestU01 counts them", (self.folder / "out/index.html").read_text())
        summary = json.loads((self.folder / "out/summary.json").read_text())
        validate(summary, "campaign")
        self.assertEqual(summary["sources"][2]["testu01"], [{
            "battery": "rabbit", "in_all_runs": ["5", "21"],
            "runs": [{"seed": seed, "tests": ["5", "21"], "all_ran": True} for seed in "12"]}])
