"""What was stored with a release, or written against it, works in every later one.

No test here may depend on what today's built-in batteries hold. Each of the last classes is one
release, and names the tests for which its archive has the files.
"""

import functools
import io
import json
import lzma
import math
import os
import pathlib
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile

from harness import ROOT, failures, statistics
from long_run_support import CampaignTest
from report_support import assert_holds_all_of, validate

RESULT_COUNTS = {"0.2.0": 16, "0.1.0": 9}  # The latest first.
BUILD = pathlib.Path(os.environ["RNGAUDIT_BUILD_DIR"])
LIBRARY = BUILD / "library"
# A run takes no more threads than there are cores, so larger counts would only repeat a run.
THREADS = sorted({min(count, os.cpu_count()) for count in (1, 2, 7)})


@functools.cache
def unpacked(version):
    return lzma.decompress((ROOT / f"tests/cli/released/{version}.tar.xz").read_bytes())


def keys_of(node, path=""):
    """The path of every key, in which the items of a list are as one."""
    if isinstance(node, list):
        return set().union(*(keys_of(item, f"{path}[]") for item in node))
    if isinstance(node, dict):
        return {path}.union(*(keys_of(value, f"{path}.{key}") for key, value in node.items()))
    return {path}


class Release:
    version = ""
    # The ids of the statistics that have been computed in another way since.
    changed = r"repeats(/.*)?|common-values/any"

    def setUp(self):
        super().setUp()
        self.scratch = self.folder
        self.enter(self.version)

    def enter(self, version):
        """Unpacks a release, and works in its folder."""
        self.folder = self.scratch / version
        with tarfile.open(fileobj=io.BytesIO(unpacked(version))) as archive:
            archive.extractall(self.folder)
        lines = map(str.split, self.lines("commands.txt"))
        self.commands = {f"{name}.json": tuple(arguments) for name, *arguments in lines}
        self.assertEqual(len(self.commands), RESULT_COUNTS[version])

    def lines(self, name):
        return (self.folder / name).read_text().splitlines()

    def call(self, *words, **environment):
        done = subprocess.run(list(map(str, words)), cwd=self.folder, capture_output=True,
                              text=True, check=False, env={**os.environ, **environment})
        self.assertEqual(done.returncode, 0, (words, done.stderr[-2000:]))

    def assert_same_rows(self, now, then):
        """Another C library may round the last digits otherwise."""
        rows = {row["id"]: row for row in now["results"]}
        for row in then["results"]:
            ours = rows[row["id"]]
            if re.fullmatch(self.changed, row["id"]):
                self.assertEqual(ours["verdict"] == "fail", row["verdict"] == "fail", row["id"])
                continue
            self.assertEqual((ours["verdict"], ours["bytes"]), (row["verdict"], row["bytes"]),
                             row["id"])
            stored = {key: row[key] for key in row.keys() & {"statistic", "p_value", "log10_p"}}
            # With no_sample, reports no longer give what could spell a value.
            if ours.get("statistic_hidden"):
                self.assertTrue(then["no_sample"])
                stored = {key: float(f"{stored[key]:.3g}") for key in ("p_value", "log10_p")}
            for key, value in stored.items():
                self.assertTrue(math.isclose(ours[key], value, rel_tol=1e-9, abs_tol=1e-12),
                                (row["id"], key, ours[key], value))

    def assert_reproduces(self, now, then):
        self.assertEqual(now["source"]["fingerprint"], then["source"]["fingerprint"])
        self.assertEqual(now["run"]["values"], then["run"]["values"])
        self.assert_same_rows(now, then)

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


class Results(Release):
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

    def test_another_stream_is_not_the_same(self):
        other = self.audit("pcg32", "--seed", 4, "--max-bytes", "64K", "--baseline", "quick.json",
                           "--same-stream", status=1)
        self.assertEqual(other["diff"]["stream"]["state"], "changed")


class Reruns(Release, CampaignTest):
    """These take most of the time, so releases that have the same command share its run."""

    version = next(iter(RESULT_COUNTS))

    def assert_no_regression(self, diff, saved):
        self.assertEqual(diff["stream"]["state"], "same")
        self.assertLessEqual({row["id"] for row in failures(saved)},
                             {change["id"] for change in diff["changes"]})

    def run_own_battery(self, saved, threads, *more, excused=False):
        self.write("stored.json", saved["battery"])
        # Of two batteries or two --json, the last counts.
        return self.audit(*saved["command"][2:], "--battery", "stored.json", "--threads", threads,
                          *more, status=int(saved["verdict"] == "fail" and not excused))

    def assert_any_threads_give(self, first, saved, today=None):
        """`today` had the most threads, so the statistics that it shares need no further run."""
        ours, known = statistics(first), statistics(today) if today else {}
        for threads in THREADS[1:]:
            tests = {row["test"] for row in first["results"]
                     if threads < THREADS[-1] or known.get(row["id"]) != ours[row["id"]]}
            if tests == {row["test"] for row in first["results"]}:
                other = self.run_own_battery(saved, threads)
                self.assertEqual(statistics(other), ours)
                self.assert_reproduces(other, saved)
            elif tests:
                other = self.run_own_battery(saved, threads, "--only", ",".join(sorted(tests)),
                                             "--allow", ",".join(sorted(tests)), excused=True)
                self.assertEqual(statistics(other), {row["id"]: ours[row["id"]] for row
                                                     in first["results"] if row["test"] in tests})

    def assert_is_baseline_and_repeats(self, name, runs_of_today):
        saved, arguments = self.read(name), self.commands[name]
        as_baseline = ("--baseline", name, "--same-stream")
        if (today := runs_of_today.get(arguments)) is None:
            today = self.audit(*arguments, *as_baseline, "--threads", THREADS[-1])
            runs_of_today[arguments] = today
            self.assert_no_regression(today["diff"], saved)
            is_same_work = (today["battery"] == saved["battery"]
                            and today["run"]["values"] == saved["run"]["values"])
            self.assert_reproduces(today if is_same_work else self.run_own_battery(saved, 1), saved)
            return
        self.write("today.json", {key: today[key] for key in today.keys() - {"diff"}})
        diff = self.rngaudit("diff", name, "today.json", "--same-stream", "--json", "-").stdout
        self.assert_no_regression(json.loads(diff), saved)
        first = self.run_own_battery(saved, 1, *as_baseline, excused=True)
        self.assert_no_regression(first["diff"], saved)
        self.assert_reproduces(first, saved)
        self.assert_any_threads_give(first, saved, today)

    def test_results_serve_as_baselines_and_their_batteries_give_their_statistics(self):
        runs_of_today = {}
        for version in RESULT_COUNTS:
            self.enter(version)
            for name in self.commands:
                with self.subTest(version=version, name=name):
                    self.assert_is_baseline_and_repeats(name, runs_of_today)

    def test_so_do_the_batteries_of_a_campaign_on_any_number_of_threads(self):
        self.enter("0.1.0")
        for saved in map(self.read, self.run_files("campaign")):
            first = self.run_own_battery(saved, 1)
            self.assert_reproduces(first, saved)
            self.assert_any_threads_give(first, saved)


class Campaigns(Release):
    def test_a_folder_resumes_with_the_battery_that_it_began_with(self):
        self.assert_redoes(self.run_files("campaign")[1:3], "plan.json", "campaign", 1)
        summary = self.read("campaign/summary.json")
        self.assertEqual([source["verdict"] for source in summary["sources"]], ["pass", "fail"])
        # And once more, now that the manifest has been written again.
        self.assert_redoes(self.run_files("campaign")[3:], "plan.json", "campaign", 1)


class CampaignOfEveryBattery(Release):
    def test_one_in_which_no_run_had_finished_resumes(self):
        out = "batteries-campaign"
        self.assertEqual(len(self.run_files(out)), 7)
        self.assert_redoes(self.run_files(out), "batteries-plan.json", out, 3)

    def test_a_battery_file_that_was_edited_since_is_refused(self):
        self.write("mine.json", {**self.read("mine.json"), "budget": "4M"})
        self.assertIn("'mine.json' has changed",
                      self.refusal("campaign", "batteries-plan.json", "--out",
                                   "batteries-campaign"))


class Pools(Release):
    def test_saved_tallies_count_alone_and_beside_new_ones(self):
        """A run whose tallies did not count would be done again, which assert_redoes sees."""
        then = self.read("campaign/summary.json")
        for redone in ([], self.run_files("campaign")[1:3]):
            (self.folder / "campaign/summary.json").unlink()
            self.assert_redoes(redone, "plan.json", "campaign", 1)
            now = self.read("campaign/summary.json")
            self.assertEqual(keys_of(then) - keys_of(now), set())
            for ours, theirs in zip(now["sources"], then["sources"]):
                (pool,), (saved,) = ours["pools"], theirs["pools"]
                self.assertEqual((pool["pooled_runs"], pool["verdict"]), (2, saved["verdict"]))
                self.assert_same_rows(pool, saved)


class OtherCommands(Release):
    def assert_keeps_keys(self, name, *arguments, status):
        saved = self.read(f"{name}.json")
        validate(saved, name)
        now = json.loads(self.rngaudit(*arguments, "--json", "-", status=status).stdout)
        self.assertEqual(keys_of(saved) - keys_of(now), set())
        self.assertEqual(now["schema"], saved["schema"])

    def test_a_comparison_keeps_its_keys(self):
        self.write("stored.json", self.read("quick.json")["battery"])
        self.assert_keeps_keys("comparison", "compare", "pcg32", "randu", "-b", "stored.json",
                               "--max-bytes", "1M", status=0)

    def test_a_mixer_keeps_its_keys(self):
        saved = self.read("mixer.json")
        self.write("stored.json", saved["battery"])
        self.assert_keeps_keys("mixer", *saved["command"][1:], "-b", "stored.json", status=1)


class Programs(Release):
    def each_header_folder(self):
        """With its own headers a program is as if built then, and with ours it is built anew."""
        return "include", ROOT / "include"

    def test_the_plugin(self):
        built_in = self.audit("splitmix64", "--seed", 1, "-b", "classic", "--max-bytes", "64K")
        for headers in self.each_header_folder():
            self.call("cc", "-shared", "-fPIC", "-I", headers, "plugin.c", "-o", "plugin.so")
            result = self.audit("plugin:plugin.so", "-b", "classic", "--max-bytes", "64K")
            self.assertEqual(result["source"]["fingerprint"], built_in["source"]["fingerprint"])

    def test_the_library_client(self):
        compiler = shutil.which("c++") or "clang++"
        cache = ["ccache"] if shutil.which("ccache") else []
        for headers in self.each_header_folder():
            self.call(*cache, compiler, "-std=c++20", "-Wall", "-Wextra", "-Werror", "-I", headers,
                      "-c", "client.cpp")
            self.call(compiler, "client.o", LIBRARY / "librngaudit.so.0", f"-Wl,-rpath,{LIBRARY}",
                      "-o", "client")
            self.call("./client")

    def test_every_flag_engine_and_test_keeps_its_name(self):
        def words(*arguments):
            return set(re.findall(r"[\w-]+", self.rngaudit(*arguments).stdout.decode()))

        flags = [line.split() for line in self.lines("flags.txt")]
        helps = {command: words(command, "--help") for command in dict(flags)}
        self.assertEqual([pair for pair in flags if pair[1] not in helps[pair[0]]], [])
        for kind in ("engines", "tests"):
            self.assertEqual(set(self.lines(f"{kind}.txt")) - words("list", kind), set())


class PythonProgram(Release):
    def test_the_python_client(self):
        module = "python/rngaudit/_native" + sysconfig.get_config_var("EXT_SUFFIX")
        if not (BUILD / module).exists():
            self.skipTest("the Python package is not built for this interpreter")
        self.call(sys.executable, "-B", "client.py", PYTHONPATH=str(BUILD / "python"))


class Release010(Results, Campaigns, CampaignOfEveryBattery, Programs, CampaignTest):
    version = "0.1.0"


class Release020(Results, Campaigns, Pools, OtherCommands, Programs, PythonProgram, CampaignTest):
    version = "0.2.0"
