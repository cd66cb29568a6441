"""What was stored with release 0.1.0, or written against it, works in every later one.

No test here may depend on what today's built-in batteries hold.
"""

import json
import math
import os
import pathlib
import re
import shutil
import subprocess
import tarfile

from harness import ROOT, failures, statistics
from long_run_support import CampaignTest
from report_support import assert_holds_all_of, validate

LIBRARY = pathlib.Path(os.environ["RNGAUDIT_BUILD_DIR"]) / "library"


class ReleasedTest(CampaignTest):
    def setUp(self):
        super().setUp()
        with tarfile.open(ROOT / "tests/cli/released/0.1.0.tar.xz") as archive:
            archive.extractall(self.folder)
        lines = map(str.split, self.lines("commands.txt"))
        self.commands = {f"{name}.json": arguments for name, *arguments in lines}
        self.assertEqual(len(self.commands), 9)

    def lines(self, name):
        return (self.folder / name).read_text().splitlines()

    def assert_reproduces(self, now, then):
        """Another C library may round the last digits otherwise."""
        self.assertEqual(now["source"]["fingerprint"], then["source"]["fingerprint"])
        self.assertEqual(now["run"]["values"], then["run"]["values"])
        rows = {row["id"]: row for row in now["results"]}
        for row in then["results"]:
            ours = rows[row["id"]]
            self.assertEqual((ours["verdict"], ours["bytes"]), (row["verdict"], row["bytes"]),
                             row["id"])
            for key in row.keys() & {"statistic", "p_value", "log10_p"}:
                self.assertTrue(math.isclose(ours[key], row[key], rel_tol=1e-9, abs_tol=1e-12),
                                (row["id"], key, ours[key], row[key]))


class Results(ReleasedTest):
    def test_they_open_whole(self):
        for name in self.commands:
            with self.subTest(name):
                validate(self.read(name), "result")
                again = self.rngaudit("report", name, "--json", "-", "--html", "r.html",
                                      "--junit", "r.xml", "--markdown", "r.md").stdout
                assert_holds_all_of(self, json.loads(again), self.read(name))
        self.rngaudit("compare", *self.commands)

    def test_their_reports_draw_on_the_stored_plot_data(self):
        self.assertRegex(self.rngaudit("report", "randu.json").stdout.decode(),
                         r"\AFAIL .*\s+FAIL \(major\) +spectral.*\n.*15 planes")
        self.assertIn(b"Final analysis of SP 800-22", self.rngaudit("report", "nist.json").stdout)

    def test_they_serve_as_baselines_of_the_same_stream(self):
        for name, arguments in self.commands.items():
            with self.subTest(name):
                saved = self.read(name)
                now = self.audit(*arguments, "--baseline", name, "--same-stream")
                self.assertEqual(now["diff"]["stream"]["state"], "same")
                self.assertLessEqual({row["id"] for row in failures(saved)},
                                     {change["id"] for change in now["diff"]["changes"]})
        other = self.audit("pcg32", "--seed", 4, "--max-bytes", "64K", "--baseline", "quick.json",
                           "--same-stream", status=1)
        self.assertEqual(other["diff"]["stream"]["state"], "changed")

    def test_their_own_batteries_give_their_statistics_on_any_number_of_threads(self):
        for name in (*self.commands, *self.run_files("campaign")):
            with self.subTest(str(name)):
                saved = self.read(name)
                self.write("stored.json", saved["battery"])
                # Of two batteries or two --json, the last counts.
                command = (*saved["command"][2:], "--battery", "stored.json")
                first, *others = (self.audit(*command, "--threads", threads,
                                             status=int(saved["verdict"] == "fail"))
                                  for threads in (1, 2, 7))
                self.assert_reproduces(first, saved)
                for other in others:
                    self.assertEqual(statistics(other), statistics(first))
                    self.assert_reproduces(other, saved)


class Campaigns(ReleasedTest):
    def assert_redoes(self, paths, plan, out, status):
        """Deletes the results at `paths`, and resumes."""
        before = self.stored(out)
        for path in paths:
            path.unlink()
        self.rngaudit("campaign", plan, "--out", out, status=status)
        after = self.stored(out)
        self.assertEqual(after.keys(), before.keys())
        for path in paths:
            now, then = json.loads(after.pop(path.name)), json.loads(before.pop(path.name))
            self.assertEqual(now["command"], then["command"])
            assert_holds_all_of(self, now["battery"], then["battery"])
            self.assert_reproduces(now, then)
        self.assertEqual(after, before)

    def test_a_folder_resumes_with_the_battery_that_it_began_with(self):
        self.assert_redoes(self.run_files("campaign")[1:3], "plan.json", "campaign", 1)
        summary = self.read("campaign/summary.json")
        self.assertEqual([source["verdict"] for source in summary["sources"]], ["pass", "fail"])
        # And once more, now that the manifest has been written again.
        self.assert_redoes(self.run_files("campaign")[3:], "plan.json", "campaign", 1)

    def test_so_does_one_in_which_no_run_had_finished(self):
        out = "batteries-campaign"
        self.assertEqual(len(self.run_files(out)), 7)
        self.assert_redoes(self.run_files(out), "batteries-plan.json", out, 3)

    def test_a_battery_file_that_was_edited_since_is_refused(self):
        self.write("mine.json", {**self.read("mine.json"), "budget": "4M"})
        self.assertIn("'mine.json' has changed",
                      self.refusal("campaign", "batteries-plan.json", "--out",
                                   "batteries-campaign"))


class Programs(ReleasedTest):
    def call(self, *words):
        done = subprocess.run(list(map(str, words)), cwd=self.folder, capture_output=True,
                              text=True, check=False)
        self.assertEqual(done.returncode, 0, (words, done.stderr[-2000:]))

    def each_header_folder(self):
        """With its own headers a program is as if built then, and with ours it is built anew."""
        return self.folder / "include", ROOT / "include"

    def test_the_plugin(self):
        built_in = self.audit("splitmix64", "--seed", 1, "-b", "classic", "--max-bytes", "64K")
        for headers in self.each_header_folder():
            self.call("cc", "-shared", "-fPIC", "-I", headers, "plugin.c", "-o", "plugin.so")
            result = self.audit("plugin:plugin.so", "-b", "classic", "--max-bytes", "64K")
            self.assertEqual(result["source"]["fingerprint"], built_in["source"]["fingerprint"])

    def test_the_library_client(self):
        for headers in self.each_header_folder():
            self.call(shutil.which("c++") or "clang++", "-std=c++20", "-Wall", "-Wextra", "-Werror",
                      "-I", headers, "client.cpp", LIBRARY / "librngaudit.so.0",
                      f"-Wl,-rpath,{LIBRARY}", "-o", "client")
            self.call("./client")

    def test_every_flag_engine_and_test_keeps_its_name(self):
        def words(*arguments):
            return set(re.findall(r"[\w-]+", self.rngaudit(*arguments).stdout.decode()))

        flags = [line.split() for line in self.lines("flags.txt")]
        helps = {command: words(command, "--help") for command in dict(flags)}
        self.assertEqual([pair for pair in flags if pair[1] not in helps[pair[0]]], [])
        for kind in ("engines", "tests"):
            self.assertEqual(set(self.lines(f"{kind}.txt")) - words("list", kind), set())
