"""A verdict claims no more than was tested."""

import gzip
import json
import random
import signal
import subprocess

from harness import PROGRAM
from input_support import InputTest, draw, lines
from report_support import validate

BYTES = random.Random(1).randbytes(1 << 18)


class Unread(InputTest):
    def summary(self, content, *flags):
        return self.rngaudit("test", self.save(content), "--only", "ks", *flags).stdout.decode()

    def test_the_headline_says_what_a_budget_left(self):
        self.assertIn("first 64 KiB of 256 KiB. To test all of it, give --max-bytes 256K.",
                      self.summary(BYTES, "--max-bytes", "64K"))
        for content in (gzip.compress(BYTES), lines(BYTES + BYTES[:9])):
            self.assertIn("first 64 KiB (more may follow). To test more, raise --max-bytes.",
                          self.summary(content, "--max-bytes", "64K"))
        validate(self.read(BYTES, "--max-bytes", "64K"), "result")

    def test_an_input_that_ends_at_the_budget_is_whole(self):
        for content in (BYTES, gzip.compress(BYTES)):
            self.assertRegex(self.summary(content, "--max-bytes", "256K"),
                             "(?s)1 test on 256 KiB.\n.*the whole input")


class Places(InputTest):
    def test_a_stuck_stretch_comes_first_with_its_bytes_or_lines(self):
        words = draw(3000, lambda source: source.getrandbits(32))
        text = "# log\nword\n" + lines(words[:2000]) + "\n" + lines([77] * 50 + words[2000:])
        raw = BYTES[:8000] + b"\x4d\0\0\0" * 50 + BYTES[8000:12000]
        for content, place in ((text, "lines 2,004 to 2,053"), (raw, "bytes 8,000 to 8,199 ("),
                               (gzip.compress(raw), "bytes 8,000 to 8,199 after decompression")):
            done = self.rngaudit("test", self.save(content), "--json", "saved.json", status=1)
            finding = done.stdout.decode().splitlines()[3]
            self.assertIn("50 times in a row: at values 2,000 to 2,049", finding)
            self.assertIn(place, finding)
            self.assertIn(finding, self.rngaudit("report", "saved.json").stdout.decode())
            validate(json.loads((self.folder / "saved.json").read_text()), "result")


class TooLittle(InputTest):
    def test_a_handful_is_incomplete_unless_one_test_was_asked_for(self):
        five = "0.44 0.81 0.14 0.05 0.93\n"
        for battery in ("classic", "quick"):
            for content in ("139\n", "3 1 4 1 5 2 6 5 3 5\n", five):
                result = self.audit(self.save(content), "-b", battery, status=3)
                self.assertRegex(result["message"], "needs at least [0-9]+.*longer input")
                self.assertEqual(result["rules_out"], [])
            self.audit(self.save(lines(draw(100, lambda r: r.randint(1, 6)))), "-b", battery)
        self.assertEqual(self.read(five)["verdict"], "pass")
        self.assertIn("--max-bytes", self.audit("pcg32", "--max-bytes", 8, status=3)["message"])

    def test_no_short_constant_input_passes(self):
        for value in ("0", "7", "0.5", "0.123456", "4294967295"):
            for count in (2, 19, 20, 25, 40, 63, 64):
                with self.subTest(value=value, count=count):
                    done = subprocess.run([PROGRAM, "test", self.save(lines([value] * count))],
                                          capture_output=True, check=False)
                    self.assertIn(done.returncode, (1, 3))

    def test_a_cited_battery_must_run_most_of_its_tests(self):
        result = self.audit(
            "ranlux24", "-b", "smallcrush", "--only",
            "testu01-birthday-spacings,testu01-gap,testu01-collision", status=3)
        self.assertRegex(result["message"], "only 1 of the 3 tests.*24-bit words")

    def test_a_file_shorter_than_its_header_says(self):
        words = draw(300000, lambda source: source.getrandbits(32))
        for count in (500, len(words)):
            text = "type: d\ncount: {}\nnumbit: 32\n" + lines(words[:count])
            self.assertIn(f"should hold {count + 1:,} values, and ends after {count:,}",
                          self.read(text.format(count + 1), status=3)["message"])
            self.rngaudit("generate", self.folder / "input", status=3)
            for stated in (count, count - 1):
                self.assertEqual(self.read(text.format(stated))["run"]["values"], count)
        self.read("type: d\ncount: 999\nnumbit: 32\n" + lines(range(500)), status=1)


class Breakdowns(InputTest):
    def test_values_outside_an_inferred_range_are_counted(self):
        words = draw(270000, lambda source: source.getrandbits(31))
        self.assertRegex(self.notes(self.read(lines(words + [-1] + words[:9]))),
                         r'left out: 1\. The first is "-1" \(.*line 270001\)')
        self.assertRegex(self.complaint(lines(words + [-1] * 10)),
                         "more than chance allows; the first is -1 .*line 270001")

    def test_an_exit_status_counts_when_sigchld_is_ignored(self):
        done = subprocess.run(
            [PROGRAM, "test", f"exec:sh -c 'cat {self.save(BYTES)}; exit 7'", "--only", "ks"],
            preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN),
            capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 2)
        self.assertIn("exited with status 7", done.stdout + done.stderr)
