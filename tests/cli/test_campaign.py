"""Plans, verdicts, resuming and shards."""

import json
import math
import os
import pty
import shutil

from harness import statistics
from long_run_support import TINY_BATTERY, CampaignTest, file_size_limit
from report_support import packed, random_words, validate


def verdicts(summary):
    return {source["name"]: source["verdict"] for source in summary["sources"]}


class Verdicts(CampaignTest):
    def test_every_combination_is_an_ordinary_result(self):
        self.write("other.json", {**TINY_BATTERY, "name": "other", "budget": "32K"})
        self.plan(["sfc64", "randu"], batteries=["tiny.json", "other.json"], seeds=[1, "3..3"])
        validate(self.read("plan.json"), "plan")
        summary = self.campaign(status=1)
        validate(summary, "campaign")
        self.assertEqual(verdicts(summary), {"sfc64": "pass", "randu": "fail"})
        results = [self.read(f"out/{run['file']}") for run in summary["runs"]]
        self.assertEqual(
            [(r["source"]["spec"], r["battery"]["name"], r["source"]["seed"]) for r in results],
            [(source, battery, seed) for source in ("sfc64", "randu")
             for battery in ("tiny", "other") for seed in "13"])
        self.assertEqual(len(self.run_files()), 8)
        validate(results[3], "result")
        self.assertEqual(results[3]["alpha"], 1e-6 / 8)
        alone = self.audit(*results[3]["command"][2:])
        self.assertEqual(statistics(alone), statistics(results[3]))
        frequency = {t["test"]: t for t in summary["sources"][1]["failing_tests"]}["frequency"]
        self.assertEqual((frequency["seeds"], frequency["failed_runs"]), (["1", "3"], 4))
        self.assertIn("frequency fails on 2 of 2 seeds",
                      (self.folder / "out/index.html").read_text())

    def test_alpha_holds_over_the_whole_campaign(self):
        self.plan(["sfc64"], seeds="1..40", alpha=0.2)
        summary = self.campaign()
        least = min(run["log10_run_p"] for run in summary["runs"])
        self.assertLess(least, math.log10(0.2), "one run alone would fail at this alpha")
        self.assertAlmostEqual(summary["log10_campaign_p"], min(0, least + math.log10(40)))
        self.assertEqual((summary["verdict"], summary["run_alpha"]), ("pass", 0.005))

    def test_with_streams_a_setting_is_held_only_to_the_tests_that_run(self):
        # The poker test, which is left out, takes at most 127 divisions.
        self.plan(["sfc64"], batteries=["smallcrush"], seeds=[1], options={
            "streams": 2, "only": "testu01-collision", "set": ["divisions=512", "samples=5000"]})
        self.assertEqual(verdicts(self.campaign()), {"sfc64": "pass"})

    def test_options_of_the_plan_the_source_and_the_command_line(self):
        own = {"source": "sfc64", "name": "<b>short", "seeds": 9, "options": {"max_bytes": "16K"}}
        self.plan(["sfc64", own], options={"max-bytes": "32K", "keep-going": True})
        validate(self.read("plan.json"), "plan")
        summary = self.campaign()
        self.assertEqual([s["totals"]["bytes"] for s in summary["sources"]], [32768, 16384])
        self.assertEqual([run["seed"] for run in summary["runs"]], [None, "9"])
        self.assertNotIn("<b>short", (self.folder / "out/index.html").read_text())
        self.assertEqual(self.campaign("--max-bytes", "8K", out="b")["totals"]["bytes"], 16384)

    def test_tolerated_failures_are_shown_but_do_not_count(self):
        self.plan(["randu"], options={"allow": ["frequency", "serial"]})
        tests = self.campaign()["sources"][0]["failing_tests"]
        self.assertEqual({test["tolerated"] for test in tests}, {True})

    def test_a_file_is_tested_once_whatever_the_seeds(self):
        (self.folder / "data.bin").write_bytes(packed(random_words(1)))
        self.plan(["data.bin", "exec:cat data.bin", "pcg32"], seeds=[1, 2])
        self.assertEqual([run["seed"] for run in self.campaign()["runs"]], [None, None, "1", "2"])

    def test_a_run_without_a_verdict_leaves_the_campaign_incomplete(self):
        self.plan(["sfc64"], batteries="smallcrush", options={"max-bytes": "8K"})
        self.assertIn("Raise --max-bytes", self.campaign(status=3)["sources"][0]["message"])

    def test_a_terminal_gets_a_progress_bar(self):
        (self.folder / "data.bin").write_bytes(packed(random_words(1)))
        self.write("slow.sh", "sleep 0.15; cat data.bin")
        self.plan(["exec:sh slow.sh {seed}"], seeds="1..3")
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.finish(self.start("campaign", "plan.json", "--out", "out", stderr=terminal,
                               env={"TERM": "xterm"}), 0)
        self.assertRegex(os.read(screen, 4096).decode(), r"\[#+\.+\] \d of 3 runs, \d+ s left")


class Mistakes(CampaignTest):
    def test_each_is_refused_before_anything_is_written(self):
        for plan, cause in (
                ('{"sources": ', "cut short"), ([], "not an object"), ({}, "'sources' is missing"),
                ({"source": ["sfc64"]}, "Did you mean 'sources'"),
                ({"sources": []}, "is empty"), ({"sources": ["sfc64"] * 2}, "twice"),
                ({"sources": ["sfc64", "sfc46"]}, "unknown source 'sfc46'"),
                ({"sources": ["-"]}, "only once"),
                ({"sources": "sfc64", "batteries": ["quick", "quik"]}, "quik"),
                ({"sources": "sfc64", "batteries": "deep"}, "--max-bytes"),
                ({"sources": "sfc64", "seeds": [2, "1..3"]}, "'2' twice"),
                ({"sources": "sfc64", "seeds": [1.5]}, "whole number"),
                ({"sources": "sfc64", "seeds": "5..1"}, "ends before"),
                ({"sources": "sfc64", "seeds": "0..18446744073709551615"}, "million"),
                ({"sources": "sfc64", "alpha": 2}, "alpha"),
                ({"sources": "sfc64", "schema": "rngaudit-plan/2"}, "rngaudit-plan/1"),
                ({"sources": "sfc64", "options": {"max-byte": 1}}, "'max-bytes'"),
                ({"sources": "sfc64", "options": {"max-bytes": "lots"}}, "lots"),
                ({"sources": "sfc64", "options": {"keep-going": "no"}}, "true or false"),
                ({"sources": "sfc64", "options": {"seed": 1}}, '"seeds"')):
            with self.subTest(plan=plan):
                self.write("plan.json", plan)
                self.assertIn(cause, self.refused())
                self.assertFalse((self.folder / "out").exists())

    def test_bad_usage(self):
        self.assertIn("No such file", self.refused())
        self.plan(["sfc64"])
        self.assertIn("--out", self.refusal("campaign", "plan.json"))
        self.assertIn("cannot create", self.refused(out="plan.json"))
        for shard in ("3/2", "0/0", "1", "-1/2", "1/2x"):
            self.assertIn("I/N", self.refused(f"--shard={shard}"))

    def test_a_plan_saved_on_windows(self):
        self.plan(["sfc64"])
        text = json.dumps(self.read("plan.json"), indent=1).replace("\n", "\r\n")
        for encoding in ("utf-8-sig", "utf-16"):
            (self.folder / "plan.json").write_bytes(text.encode(encoding))
            self.assertEqual(self.campaign()["verdict"], "pass")


class Resuming(CampaignTest):
    def test_finished_runs_are_kept_and_damaged_ones_redone(self):
        self.plan(["sfc64"], seeds="1..5")
        self.campaign()
        findings, before = self.findings(), self.stored()
        lost, empty, cut, *kept = self.run_files()
        lost.unlink()
        empty.write_bytes(b"")
        cut.write_bytes(before[cut.name][:5000])
        abandoned = self.write("out/runs/.rngaudit-1-0.tmp", "{")
        os.utime(abandoned, (0, 0))
        self.campaign("--threads", "1")
        self.assertEqual(self.findings(), findings)
        self.assertEqual([path.read_bytes() for path in kept], [before[p.name] for p in kept])
        self.assertFalse(abandoned.exists())

    def test_another_plan_is_refused_with_the_difference(self):
        self.plan(["sfc64"], seeds=[1, 2])
        self.campaign()
        before = self.stored()
        for change, cause in (({"seeds": [1, 3]}, "'2' where they now have '3'"),
                              ({"seeds": "1..3"}, "did not have '3'"),
                              ({"sources": ["pcg32"]}, "'sfc64'"), ({"alpha": 0.01}, "alpha was"),
                              ({"batteries": ["classic"]}, "batteries"),
                              ({"options": {"max-bytes": "8K"}}, "--max-bytes")):
            self.plan(**{"sources": ["sfc64"], "seeds": [1, 2], **change})
            self.assertRegex(self.refused(), f"another plan: .*{cause}")
        self.plan([{"source": "sfc64"}], seeds="1..2")
        self.campaign()
        self.write("tiny.json", {**TINY_BATTERY, "budget": "32K"})
        self.assertIn("'tiny.json' has changed", self.refused())
        self.assertEqual(self.stored(), before)

    def test_it_keeps_its_batteries_when_a_release_changes_them(self):
        self.write("base.json", {"extend": "classic"})
        self.write("mine.json", {"extend": "base.json", "budget": "8K"})
        self.plan(["sfc64"], batteries=["classic", "mine.json"], options={"max-bytes": "16K"})
        self.campaign()
        # As if begun by a release with another `classic`, whose test had no parameter yet.
        manifest = self.read("out/manifest.json")
        manifest["battery_hashes"] = ["0" * 32, "1" * 32]
        for battery in manifest["batteries"]:
            battery["resolved"]["checks"] = [{"test": "frequency", "label": "then"}]
        self.write("out/manifest.json", manifest)
        shutil.rmtree(self.folder / "out/runs")
        self.assertEqual(self.campaign()["totals"]["finished"], 2)
        for text in self.stored().values():
            self.assertEqual({name.split("/")[1] for name in statistics(json.loads(text))},
                             {"then"})
        self.write("base.json", {"extend": "quick"})
        self.assertIn("'mine.json' has changed", self.refused())

    def test_a_battery_file_may_be_reworded(self):
        self.plan(["sfc64"])
        self.campaign()
        before = self.stored()
        self.write("tiny.json", {**TINY_BATTERY, "description": "Two tests."})
        self.campaign()
        self.assertEqual(self.stored(), before)

    def test_files_of_others_are_never_overwritten(self):
        self.plan(["sfc64"])
        (self.folder / "site").mkdir()
        page = self.write("site/index.html", "mine")
        self.assertIn("not a campaign's folder", self.refused(out="site"))
        self.write("site/manifest.json", {"name": "my app"})
        self.assertIn("not a campaign's manifest", self.refused(out="site"))
        self.assertEqual(page.read_text(), "mine")
        self.campaign(out=".")
        self.rngaudit("test", "pcg32", "-b", "tiny.json", "--json", self.run_files(".")[0])
        self.assertIn("belongs to another plan", self.refused(out="."))

    def test_a_changed_data_file_is_refused(self):
        data = packed(random_words(1))
        (self.folder / "data.bin").write_bytes(data)
        self.plan(["data.bin"])
        self.campaign()
        (self.folder / "data.bin").write_bytes(data)
        self.campaign()
        (self.folder / "data.bin").write_bytes(data[:-1] + bytes([data[-1] ^ 1]))
        self.assertIn("the file 'data.bin' is not the same", self.refused())

    def test_a_full_disk_stops_it_and_loses_nothing(self):
        self.plan(["sfc64"], seeds="1..4")
        self.campaign("--shard", "1/2")
        before = self.stored()
        full = self.start("campaign", "plan.json", "--out", "out",
                          preexec_fn=file_size_limit(4096))
        self.assertRegex(self.finish(full, 2), "cannot write .*Free some space.*resumes")
        self.assertEqual(self.stored(), before)
        self.assertEqual(self.read("out/summary.json")["totals"]["finished"], 2)
        self.assertEqual(list(self.folder.glob("out/**/*.tmp")), [])
        self.assertEqual(self.campaign()["totals"]["finished"], 4)


class Shards(CampaignTest):
    def setUp(self):
        super().setUp()
        self.plan(["sfc64", {"source": "randu", "seeds": 1}], seeds="1..6")
        self.campaign(out="whole", status=1)

    def test_side_by_side_in_one_folder(self):
        shards = [self.start("campaign", "plan.json", "--out", "out", "--shard", f"{i}/3")
                  for i in (0, 1, 2)]
        # RANDU has the seventh run.
        for shard, status in zip(shards, (0, 1, 0)):
            self.finish(shard, status)
        self.assertEqual(self.findings(), self.findings("whole"))

    def test_in_folders_that_are_merged(self):
        for index, status in ((1, 1), (2, 0), (3, 0)):
            part = self.campaign("--shard", f"{index}/3", out=f"part{index}", status=status)
            self.assertEqual(part["sources"][0]["verdict"], "incomplete")
            shutil.copytree(self.folder / f"part{index}", self.folder / "out", dirs_exist_ok=True)
        merged = self.stored()
        self.campaign(status=1)
        self.assertEqual(self.stored(), merged)
        self.assertEqual(self.findings(), self.findings("whole"))
