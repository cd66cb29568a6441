"""Crush, BigCrush, Rabbit and Alphabit against TestU01's own results."""

import hashlib
import json
import signal
import subprocess
import time

import harness
from crush_support import REFERENCE, CrushTest


class Crush(CrushTest):
    def test_every_test_on_a_sound_and_on_a_flawed_stream(self):
        for name in ("crush", "bigcrush"):
            one = self.assert_reduced_agrees(name, "mt19937", "--threads", 1)
            two = self.assert_reduced_agrees(name, "mt19937", "--threads", 2)
            self.assertEqual(harness.statistics(one), harness.statistics(two))
            self.assert_reduced_agrees(name, "xorshift32", status=1)

    def test_batteries_of_bits_on_generators(self):
        for name in ("rabbit", "alphabit", "block-alphabit"):
            self.assert_sized_agrees(name, "mt19937", 3000001)
        for name in ("rabbit", "alphabit"):
            self.assert_sized_agrees(name, "xorshift32", 2 ** 25, status=1)

    def test_batteries_of_bits_on_a_file(self):
        (self.folder / "bits").write_bytes(hashlib.shake_128(b"rngaudit").digest(2 ** 19))
        self.assert_p_values(self.audit("bits", "-b", "rabbit")["results"],
                             REFERENCE["rabbit file"])
        for name in ("alphabit", "block-alphabit"):
            # TestU01 keeps only the p-values of the last block width.
            rows = self.audit("bits", "-b", name, "--set", "total_bits=4000000")["results"]
            self.assert_p_values(rows[-17:], REFERENCE[f"{name} file"])

    def test_a_short_input_is_incomplete_and_told_the_size(self):
        result = self.audit("stdin32", "-b", "crush", stdin=bytes(range(256)) * 99, status=3)
        self.assertIn("needs about 126 GiB", result["message"])

    def test_reports_are_written_after_each_test_and_kept_on_a_signal(self):
        report = self.folder / "result.json"
        with subprocess.Popen([harness.PROGRAM, "test", "sfc64", "-b", "crush", "--json", report],
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
            while not report.exists() and run.poll() is None:
                time.sleep(0.02)
            early = json.loads(report.read_text())
            run.send_signal(signal.SIGINT)
        self.assertEqual((early["run"]["stop"], run.returncode), ("running", 3))
        self.assertEqual(early["results"][0]["verdict"], "pass")
        self.assertEqual(json.loads(report.read_text())["results"][0], early["results"][0])
