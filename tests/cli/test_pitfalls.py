"""What users of other testers ran into, apart from file formats."""

import hashlib
import json
import math
import subprocess

from harness import PROGRAM, CliTest, failures, statistics

CHEAP = ["--only", "frequency,ks,serial,gap,runs,autocorrelation,bits,rank/1024,distinct"]


def sound_bytes(count):
    return hashlib.shake_128(b"pitfalls").digest(count)


class Pitfalls(CliTest):
    def test_a_short_file_is_tested_once_and_the_rest_says_what_it_needs(self):
        result = self.audit("stdin32", *CHEAP, stdin=sound_bytes(4000))
        self.assertEqual((result["verdict"], result["run"]["bytes"]), ("pass", 4000))
        skipped = {row["id"]: row["reason"] for row in result["results"] if "reason" in row}
        self.assertEqual(skipped, dict.fromkeys(("rank/1024", "rank/1024/windows"),
                                                "needs at least 34,816 values, and had 1,000"))

    def test_a_file_that_is_exactly_long_enough_runs(self):
        self.audit("stdin32", "--only", "rank/1024", stdin=sound_bytes(4 * 34816))
        self.audit("stdin32", "--only", "rank/1024", stdin=sound_bytes(4 * 34815), status=3)

    def test_both_halves_of_a_64_bit_word_are_tested(self):
        for bit in (0, 31, 32, 63):
            data = bytearray(sound_bytes(8000))
            data[bit // 8::8] = bytes(byte | 1 << bit % 8 for byte in data[bit // 8::8])
            found = failures(self.audit("stdin64", "--only", "bits", stdin=bytes(data), status=1))
            self.assertEqual(found[0]["finding"], f"bit {bit} is always 1")

    def test_tiny_and_extreme_samples_give_a_p_value_or_are_skipped(self):
        for data, status in [(sound_bytes(4), 3), (sound_bytes(84), 0), (bytes(2000), 1),
                             (b"\xff" * 2000, 1)]:
            for row in self.audit("stdin32", *CHEAP, stdin=data, status=status)["results"]:
                if row["verdict"] != "skipped":
                    self.assertTrue(0 <= row["p_value"] <= 1 and math.isfinite(row["log10_p"]), row)

    def test_the_order_of_the_tests_changes_nothing(self):
        seen = []
        for tests in (["gap", "runs", "ks"], ["ks", "runs", "gap"]):
            battery = {"budget": "200K", "checks": [{"test": test} for test in tests]}
            (self.folder / "order.json").write_text(json.dumps(battery))
            seen.append(statistics(self.audit("pcg32", "-b", "order.json")))
        self.assertEqual(seen[0], seen[1])

    def test_a_pipe_that_closes_early_is_judged_as_far_as_it_went(self):
        data = subprocess.run([PROGRAM, "generate", "randu", "--count", "5000"],
                              capture_output=True, check=True).stdout
        result = self.audit("stdin32", "--bits", 31, "--only", "bits", stdin=data[:-1], status=1)
        self.assertEqual(result["run"]["values"], 4999)
