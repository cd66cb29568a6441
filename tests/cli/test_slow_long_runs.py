"""Kills, signals and full disks lose nothing that a run has done."""

import os
import pathlib
import signal
import subprocess
from xml.etree import ElementTree

from long_run_support import DEADLINE_SECONDS, LongRunTest, file_size_limit, more_than_a_pipe_holds
from report_support import SMALL, validate

REPORTS = ("--json", "r.json", "--html", "r.html", "--junit", "r.xml", "--markdown", "r.md")
SIGNALS = (signal.SIGINT, signal.SIGTERM)


def handles_signals(process):
    status = pathlib.Path(f"/proc/{process.pid}/status").read_text()
    return int(status.split("SigCgt:")[1].split()[0], 16) >> (signal.SIGTERM - 1) & 1


def is_asleep(process):
    return pathlib.Path(f"/proc/{process.pid}/stat").read_text().rsplit(")")[-1].split()[0] == "S"


class ReportingTest(LongRunTest):
    def whole_reports(self):
        """Asserts that all four are whole, removes them, and returns the result."""
        result = self.read("r.json")
        validate(result, "result")
        self.assertTrue((self.folder / "r.html").read_text().endswith("</html>\n"))
        self.assertEqual(ElementTree.parse(self.folder / "r.xml").getroot().tag, "testsuites")
        self.assertTrue((self.folder / "r.md").read_text().endswith("\n"))
        for path in self.folder.glob("r.*"):
            path.unlink()
        return result

    def interrupt(self, process, number, status=3):
        self.wait_until(lambda: handles_signals(process))
        process.send_signal(number)
        # Unlike `finish`, this leaves the program's standard input open.
        self.assertEqual(process.wait(DEADLINE_SECONDS), status, process.args)
        result = self.whole_reports()
        self.assertEqual(result["run"]["stop"], "interrupted")
        self.assertEqual(result["verdict"], "incomplete" if status == 3 else "fail")
        return result

    def start_test(self, *args, **options):
        return self.start("test", *args, *REPORTS, stdout=subprocess.DEVNULL, **options)


class Kills(ReportingTest):
    def test_deep_leaves_the_reports_of_its_last_checkpoint(self):
        def bytes_reported():
            return (self.folder / "r.md").exists() and self.read("r.json")["run"]["bytes"]

        for least in (1, 1 << 18, 1 << 22):
            process = self.start_test("sfc64", "-b", "deep", "--threads", "1")
            self.wait_until(lambda: bytes_reported() >= least)
            process.kill()
            process.wait()
            self.rngaudit("report", "r.json")
            result = self.whole_reports()
            self.assertEqual((result["verdict"], result["run"]["stop"]), ("incomplete", "running"))
            self.assertEqual(result["checkpoints"][-1]["bytes"], result["run"]["bytes"])


class Signals(ReportingTest):
    def test_each_battery_on_a_pipe_that_has_fallen_silent(self):
        data = more_than_a_pipe_holds()
        for index, battery in enumerate(
                ("classic", "quick", "standard", "deep", "smallcrush", "nist")):
            with self.subTest(battery=battery):
                process = self.start_test("stdin32", "-b", battery, stdin=subprocess.PIPE)
                process.stdin.write(data)
                process.stdin.flush()
                self.assertGreater(self.interrupt(process, SIGNALS[index % 2])["run"]["bytes"], 0)

    def test_a_source_that_never_gives_a_byte(self):
        os.mkfifo(self.folder / "fifo")
        for source in ("-", "stdin64", "fifo", "exec:sleep 99"):
            for number in SIGNALS:
                with self.subTest(source=source, signal=number):
                    process = self.start_test(source, stdin=subprocess.PIPE)
                    self.wait_until(lambda: handles_signals(process) and is_asleep(process))
                    self.assertEqual(self.interrupt(process, number)["run"]["bytes"], 0)

    def test_a_command_that_ignores_signals_is_ended_too(self):
        (self.folder / "data.bin").write_bytes(more_than_a_pipe_holds())
        self.write("rng.sh", "trap '' INT TERM; cat data.bin; echo $$ > id; mv id pid; "
                             "exec sleep 99")
        process = self.start_test("exec:sh rng.sh", "--format", "raw32")
        self.wait_until((self.folder / "pid").exists)
        self.interrupt(process, signal.SIGTERM)
        self.assertRaises(ProcessLookupError, os.kill, self.read("pid"), 0)

    def test_a_failure_that_was_found_still_fails(self):
        process = self.start_test("randu", "-b", "deep", "--keep-going", "--threads", "1")
        self.wait_until(lambda: (self.folder / "r.json").exists()
                        and self.read("r.json")["verdict"] == "fail")
        self.interrupt(process, signal.SIGINT, status=1)


class FullDisks(ReportingTest):
    def test_a_full_device_costs_no_other_report(self):
        for flag in REPORTS[::2]:
            other = "--html" if flag == "--json" else "--json"
            errors = self.refusal("test", "sfc64", *SMALL, flag, "/dev/full", other, "kept")
            self.assertRegex(errors, "'/dev/full': No space left on device. Free some space")
            self.assertIn("sfc64", (self.folder / "kept").read_text())
            (self.folder / "kept").unlink()

    def test_no_command_hides_a_full_standard_output(self):
        self.rngaudit("test", "sfc64", *SMALL, "--json", "a.json")
        self.write("plan.json", {"sources": "sfc64", "batteries": "classic"})
        for words in (("test", "sfc64", *SMALL), ("test", "sfc64", *SMALL, "--json", "-"),
                      ("report", "a.json"), ("diff", "a.json", "a.json"), ("analyze", "randu"),
                      ("compare", "sfc64", "pcg32", *SMALL), ("generate", "sfc64", "--count", "9"),
                      ("campaign", "plan.json", "--out", "out", "--max-bytes", "64K")):
            with self.subTest(words=words), open("/dev/full", "wb") as full:
                self.assertIn("No space left", self.finish(self.start(*words, stdout=full), 2))

    def test_earlier_reports_stay_whole(self):
        self.rngaudit("test", "pcg32", *SMALL, *REPORTS)
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        process = self.start_test("sfc64", *SMALL, preexec_fn=file_size_limit(100))
        self.assertEqual(self.finish(process, 2).count("Free some space"), 4)
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_deep_goes_on_and_keeps_the_last_checkpoint_that_fitted(self):
        run = ("test", "sfc64", "-b", "deep", "--threads", "1", "--json", "r.json")
        self.rngaudit(*run, "--max-bytes", "256K")
        size = (self.folder / "r.json").stat().st_size
        (self.folder / "r.json").unlink()
        process = self.start(*run, "--max-bytes", "4M", preexec_fn=file_size_limit(size))
        self.assertIn("cannot write 'r.json'", self.finish(process, 2))
        self.assertEqual(self.read("r.json")["run"]["stop"], "running")
