"""The seeding defects that real libraries shipped, through plugins, headers and commands."""

import re
import subprocess

from harness import ROOT, CliTest, failures

ACROSS_SEEDS = {
    "sign": ("same-stream", r"n and -n .* 1 and 18446744073709551615 \(which is -1\)"),
    "mersenne": ("same-stream", r"equal modulo 2\^31-1"),
    "prime": ("same-stream", "equal modulo 1000000007"),
    "few-states": ("same-stream", r"about 32,7\d\d states"),
    "pid": ("same-stream", "at most 32,?768 states"),
    "odd": ("same-stream", "bit 0 has no effect"),
    "progression": ("siblings/progression", "seeds 1, 2 and 3, form an arithmetic progression"),
    "late-top-bit": ("siblings/flips", "first outputs of seeds that differ in bit 63"),
    "shifted": ("overlap", "after 1 value, seed 1 runs into the start of seed 2"),
    "leaky": ("repeatability", "seed 1 gave two different streams"),
}
STREAMS = {
    "masked": ("siblings/pairs", "(stream|seed)s .* are correlated"),
    "shared-bit": ("siblings/pairs", "bit 9 of a xor b is 0 in 100%"),
    "dot-product": ("siblings/quadruples", r"a - b - c \+ d is near 0 in 100%"),
    "short-jump": ("overlap", r"streams 0 and 1 \(seeds 1 and 2\) overlap: after 100,000 values"),
    "odd": ("overlap", r"streams 1 and 2 \(seeds 2 and 3\) are the same stream"),
    "process": ("repeatability", "seed 1 gave two different streams"),
    "scaled": ("frequency", "stream n mod 6, from the seeds 1 to 6"),
}
PROGRAM = r"""
#include <stdio.h>
#include <stdlib.h>
int main(int count, char** words) {
  unsigned long long state = (unsigned long long)(%s);
  for (unsigned long long key = state * 0xd1342543de82ef95, n = 0;; ++n) {
    unsigned long long z = n * 0x9e3779b97f4a7c15;
    for (int round = 0; round < 4; ++round) z = (z ^ z >> 29) * 0xbf58476d1ce4e5b9 + key;
    z ^= z >> 32;
    if (fwrite(&z, 8, 1, stdout) != 1) return 0;
  }
}
"""


class SeedingTest(CliTest):
    def plugin(self):
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-I", ROOT / "include", "-o", "rng.so",
                        ROOT / "tests/cli/defective_seeding.c"], cwd=self.folder, check=True)
        return "plugin:./rng.so"

    def command(self, parsed_seed):
        subprocess.run(["cc", "-O1", "-x", "c", "-o", "rng", "-"], cwd=self.folder, check=True,
                       input=(PROGRAM % parsed_seed).encode())
        return "exec:./rng {seed}"

    def expect_finding(self, result, test, pattern):
        findings = [row["finding"] for row in failures(result) if row["id"].startswith(test)]
        self.assertTrue(any(re.search(pattern, text) for text in findings), (pattern, findings))

    def test_defects_across_seeds_are_named(self):
        plugin = self.plugin()
        for defect, expected in ACROSS_SEEDS.items():
            result = self.audit(plugin, "-b", "classic", "--across-seeds", "--only",
                                expected[0].split("/")[0] + ",overlap",
                                env={"DEFECT": defect}, status=1)
            self.expect_finding(result, *expected)

    def test_defects_of_streams_are_named(self):
        plugin = self.plugin()
        for defect, expected in STREAMS.items():
            result = self.audit(plugin, "-b", "classic", "--streams", 6,
                                env={"DEFECT": defect}, status=1)
            self.expect_finding(result, *expected)

    def test_becoming_unrepeatable_is_a_regression(self):
        run = ("test", self.plugin(), "-b", "classic", "--streams", 2, "--max-bytes", "256K")
        self.rngaudit(*run, "--json", "old.json", env={"DEFECT": "none"})
        done = self.rngaudit(*run, "--baseline", "old.json", env={"DEFECT": "stale"}, status=1)
        self.assertIn(b"not repeatable", done.stdout)

    def test_a_plain_run_notes_an_unrepeatable_generator(self):
        plugin = self.plugin()
        for defect in "leaky", "none":
            done = self.rngaudit("test", plugin, "-b", "classic", "--max-bytes", "64K",
                                 env={"DEFECT": defect})
            self.assertEqual(b"not repeatable" in done.stdout, defect == "leaky")

    def test_a_narrow_or_refused_seed_is_no_defect(self):
        plugin = self.plugin()
        for defect, words in ("narrow", b"only 16 bits"), ("no-zero", b"from 1 to 2^64-1"):
            done = self.rngaudit("test", plugin, "-b", "classic", "--across-seeds",
                                 env={"DEFECT": defect})
            self.assertIn(words, done.stdout)

    def test_sound_engines_pass(self):
        for engine in "chacha20", "xoshiro256starstar", "sfc64", "philox4x32", "mt19937":
            result = self.audit(engine, "-b", "classic", "--across-seeds")
            self.assertIn("262,144 seeds (131,072 consecutive)", result["results"][1]["note"])
            self.audit(engine, "-b", "classic", "--streams", 8, "--max-bytes", "4M")

    def test_headers(self):
        (self.folder / "rng.hpp").write_text(
            "#include <random>\nusing Sound = std::mt19937;\nusing Linear = std::minstd_rand;\n")
        args = "-b", "classic", "--max-bytes", "1M"
        self.audit("rng.hpp:Sound", *args, "--across-seeds")
        self.audit("rng.hpp:Sound", *args, "--streams", 3)
        result = self.audit("rng.hpp:Linear", *args, "--streams", 3, status=1)
        self.expect_finding(result, "siblings", "arithmetic progression")

    def test_commands(self):
        args = "-b", "classic", "--across-seeds", "--format", "raw", "--bits", 64
        result = self.audit(self.command("llabs(atoll(words[1]))"), *args, status=1)
        self.expect_finding(result, "same-stream", "n and -n .* 1 and -1")
        done = self.rngaudit("test", self.command("atoi(words[1])"), *args)
        self.assertIn(b"only 32 bits", done.stdout)
