"""What each battery must find, and what it must pass."""

import json
import os
import pty
import subprocess

from harness import PROGRAM, CliTest, failures, statistics
from report_support import validate

CLASSIC = {"frequency", "ks", "serial", "gap", "runs", "autocorrelation", "spectral"}


class Batteries(CliTest):
    def test_randu_is_named(self):
        text = self.rngaudit("test", "randu", "-b", "classic", status=1).stdout.decode()
        self.assertIn("9*u[n] - 6*u[n+1] + u[n+2] is an integer: all triples lie on 15 planes",
                      text)

    def test_congruential_generators_fail_spectral(self):
        for engine in ("minstd0", "ansi-c", "drand48", "lecuyer88", "wichmann-hill", "mother"):
            result = self.audit(engine, "-b", "classic", status=1)
            self.assertIn("spectral", {row["test"] for row in failures(result)}, engine)

    def test_sound_engines_pass_every_classic_test(self):
        for engine in ("pcg32", "sfc64", "chacha20", "xoshiro256starstar"):
            rows = self.audit(engine, "-b", "classic", "--max-bytes", "8M")["results"]
            self.assertEqual({row["test"] for row in rows}, CLASSIC)
            self.assertNotIn("skipped", {row["verdict"] for row in rows})

    def test_degenerate_streams_fail_at_once(self):
        counter = b"".join(n.to_bytes(4, "little") for n in range(40000))
        for battery in ("classic", "deep"):
            for source, stdin in [("stdin32", bytes(160000)), ("stdin32", counter),
                                  ("stdin64", b"\xff" * 160000), ("stdin8", bytes(range(256)) * 99),
                                  ("halton", b""), ("middle-square", b"")]:
                result = self.audit(source, "-b", battery, "--threads", 1, stdin=stdin, status=1)
                self.assertEqual(len(result["checkpoints"]), 1)

    def test_only_changes_no_statistic(self):
        whole = statistics(self.audit("pcg32", "--max-bytes", "1M"))
        part = statistics(self.audit("pcg32", "--max-bytes", "1M", "--only", "runs,lagged,tuples"))
        self.assertEqual(part, {name: whole[name] for name in part})

    def test_minor_flaws_fail_unless_only_major_ones_count(self):
        for engine in ("mt19937", "mrg32k3a"):
            result = self.audit(engine, status=1)
            self.assertEqual({row["severity"] for row in failures(result)}, {"minor"})
            result = self.audit(engine, "--fail-on", "major", "--max-bytes", "32M")
            self.assertEqual(result["run"]["bytes"], 32 << 20)
        for engine in ("randu", "drand48"):
            self.audit(engine, "--fail-on", "major", status=1)

    def test_sound_engines_pass_standard(self):
        for engine in ("pcg64-dxsm", "philox4x32"):
            self.assertEqual(failures(self.audit(engine, "-b", "standard", "--max-bytes", "64M")),
                             [])

    def test_calibrate_knows_that_collisions_ends_by_itself(self):
        text = self.rngaudit("calibrate", "-b", "collisions", "--memory", "16M", "--bits", 40,
                             "--runs", 3).stdout.decode()
        self.assertRegex(text, r"(?s)^CLEAN.*collisions, 3 runs of")
        self.assertIn("Give --max-bytes", self.refusal("calibrate", "-b", "deep"))

    def test_calibrate_is_clean_on_dice_and_not_on_a_flawed_engine(self):
        options = ["-b", "classic", "--max-bytes", "2K", "--alpha", "0.05", "--json", "-"]
        report = json.loads(
            self.rngaudit("calibrate", *options, "--runs", 1000, "--range", "1..6").stdout)
        validate(report, "calibration")
        self.assertEqual((report["clean"], report["runs"]), (True, 1000))
        self.assertLess(report["failures"], 83)  # The 1e-5 quantile of Binomial(1000, 0.05).
        report = json.loads(
            self.rngaudit("calibrate", "minstd", *options, "--runs", 3, status=1).stdout)
        self.assertEqual(report["failures"], 3)
        validate(report, "calibration")

    def test_a_progress_bar_shows_only_on_a_terminal(self):
        command = ["test", "pcg32", "-b", "deep", "--max-bytes", "1T", "--max-time", "0.5s"]
        self.assertEqual(self.rngaudit(*command, "--only", "bits").stderr, b"")
        reader, writer = pty.openpty()
        subprocess.run([PROGRAM, *command, "--only", "bits"], stdout=subprocess.DEVNULL,
                       stderr=writer, env={**os.environ, "TERM": "xterm"}, check=True)
        self.assertRegex(os.read(reader, 4096).decode(), r"of 1 TiB, .*/s, .* left")
        os.close(reader)
        os.close(writer)
