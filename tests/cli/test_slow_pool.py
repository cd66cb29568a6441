"""Evidence that is added across the seeds of a campaign."""

import json
import math
import random
import shutil
import struct

from harness import PROGRAM, ROOT
from long_run_support import HAS_MPI, MPIRUN, CampaignTest
from report_support import validate

COMMAND = ("campaign", "plan.json", "--out", "out")
MIXED_BATTERY = {"name": "mixed", "budget": "64K", "checks": [
    {"test": test} for test in ("bits", "gap", "gap16", "birthday", "stuck")]}


def flawed(flaw):
    return {"source": f"{ROOT}/tests/cli/faint_flaws.c:next", "name": flaw,
            "options": {"seed-function": "start", "cflags": f"-DFLAW={flaw}"}}


def rows(pool):
    return {row["id"]: row for row in pool["results"]}


class PoolTest(CampaignTest):
    def plan(self, sources, **more):
        self.write("mixed.json", MIXED_BATTERY)
        self.write("plan.json",
                   {"sources": sources, "batteries": ["mixed.json"], "pool": True, **more})

    def pool(self, *args, **options):
        summary = self.campaign(*args, **options)
        validate(summary, "campaign")
        return summary["sources"][0]["pools"][0]

    def tallies(self):
        return sorted((self.folder / "out/tallies").iterdir())


class Findings(PoolTest):
    def test_a_bias_that_64_runs_each_miss_is_found_by_their_pool(self):
        self.plan([flawed("kBiasedBit"), flawed("kNone")], seeds="1..64")
        validate(self.read("plan.json"), "plan")
        text = self.rngaudit(*COMMAND, status=1).stdout.decode()
        summary = self.read("out/summary.json")
        validate(summary, "campaign")
        self.assertNotIn("fail", {run["verdict"] for run in summary["runs"]})
        self.assertEqual([source["verdict"] for source in summary["sources"]], ["fail", "pass"])
        [pool], [sound] = (source["pools"] for source in summary["sources"])
        self.assertEqual((pool["cause"], pool["pooled_runs"], pool["bytes"]),
                         ("likely-generator", 64, 64 << 16))
        self.assertEqual(pool["pooled_tests"], ["bits", "gap16", "birthday"])
        # So many short runs have too few gaps for their sum to be judged.
        self.assertEqual(pool["unpooled_tests"], ["stuck", "gap"])
        self.assertEqual(sound["rules_out"][0]["kind"], "bit-bias")
        self.assertEqual(sound["rules_out"][0]["about"], "streams")
        for report in (text, (self.folder / "out/index.html").read_text()):
            for words in ("bit 5 is biased", "faint bias of the generator",
                          "Seeds that are related", "Not pooled in mixed.json: stuck"):
                self.assertIn(words, report)

    def test_the_statistic_is_that_of_all_the_values(self):
        self.plan(["sfc64"], seeds="1..3")
        values = [value for seed in (1, 2, 3) for value in struct.unpack("<8192Q", self.rngaudit(
            "generate", "sfc64", "--seed", seed, "--count", 8192, "--format", "raw").stdout)]
        excess = max((2 * sum(value >> bit & 1 for value in values) - len(values)
                      for bit in range(64)), key=abs)
        pool = self.pool()
        self.assertAlmostEqual(rows(pool)["bits/bias"]["statistic"],
                               excess / math.sqrt(len(values)))
        self.assertEqual(pool["unpooled_tests"], ["stuck", "gap/longest"])

    def test_related_seeds_are_not_blamed_on_the_generator(self):
        self.plan([flawed(flaw) for flaw in ("kOverlap", "kLostSeedBit", "kSharedBit")],
                  seeds="1..12")
        pools = [source["pools"][0] for source in self.campaign(status=1)["sources"]]
        self.assertEqual({pool["cause"] for pool in pools}, {"related-seeds"})
        overlap, lost, shared = map(rows, pools)
        self.assertEqual(overlap["bits/bias"]["verdict"], "fail")
        self.assertIn("seed 1 gives the values of seed 2, 100 places later",
                      overlap["overlap"]["finding"])
        self.assertIn("2 and 3 give the same stream; 12 seeds give 7 streams",
                      lost["same-stream"]["finding"])
        self.assertEqual((pools[1]["pooled_runs"], lost["bits/bias"]["verdict"]), (7, "pass"))
        self.assertIn("bit 5 changes in both", shared["siblings"]["finding"])

    def test_one_seed_in_many_spellings_counts_once(self):
        command = f"exec:'{PROGRAM}' generate sfc64 --seed {{seed}} --count 8192 --format raw"
        for out, source in (("built-in", "sfc64"), ("command", command)):
            self.plan([source], seeds=[16, "0x10", "016", 17])
            pool = self.pool(out=out)
            self.assertEqual((pool["verdict"], pool["pooled_runs"]), ("pass", 2))
            self.assertIn("2 runs whose seed is another spelling", pool["notes"][0])

    def test_a_run_that_stops_at_a_failure_is_left_out(self):
        self.plan(["randu"], seeds=[1, 3], options={"max-bytes": "256K"})
        pool = self.pool(status=1)
        self.assertEqual((pool["verdict"], pool["pooled_runs"], self.tallies()), (None, 0, []))
        self.assertIn("2 runs that stopped at a failure", pool["notes"][0])
        pool = self.pool("--keep-going", out="whole", status=1)
        self.assertEqual((pool["cause"], pool["pooled_runs"]), ("generator", 2))

    def test_a_tolerated_failure_of_a_pool_does_not_count(self):
        self.plan([flawed("kLostSeedBit")], seeds="2..5", options={"allow": "same-stream"})
        self.assertTrue(rows(self.pool())["same-stream"]["tolerated"])

    def test_a_pool_that_can_judge_no_sum_does_not_pass(self):
        self.plan(["sfc64"], seeds="1..20", options={"only": "gap"})
        pool = self.pool()
        self.assertEqual((pool["verdict"], pool["pooled_tests"], pool["unpooled_tests"]),
                         (None, [], ["gap"]))
        self.assertIn("No sum can be judged: gap/lengths needs", pool["notes"][0])

    def test_a_range_that_short_runs_infer_wrongly_fails_no_pool(self):
        self.write("cells.json", {"name": "cells", "budget": "1M",
                                  "checks": [{"test": "frequency"}]})
        rng = random.Random(1)
        for seed in range(1, 33):
            for name, low, high in (("narrow", 1, 254), ("odd", 5, 1234), ("byte", 0, 255)):
                self.write(f"{name}{seed}",
                           "".join(f"{rng.randint(low, high)}\n" for _ in range(1200)))
        self.plan([*(f"exec:cat {name}{{seed}}" for name in ("narrow", "odd", "byte")),
                   {"source": "exec:cat narrow{seed}", "name": "stated", "options": {"bits": 8}}],
                  seeds="1..32", batteries=["cells.json"])
        pools = [source["pools"][0] for source in self.campaign(status=1)["sources"]]
        self.assertEqual([pool["verdict"] for pool in pools], [None, None, "pass", "fail"])
        self.assertEqual(pools[0]["pooled_runs"], 32)
        for pool in pools[:2]:
            self.assertIn("that range is inferred", pool["notes"][0])

    def test_what_cannot_be_pooled_says_why(self):
        self.plan([{"source": "sfc64", "name": "streams", "options": {"streams": 2}},
                   {"source": "sfc64", "name": "stuck", "options": {"only": "stuck"}},
                   {"source": "sfc64", "name": "one", "seeds": 1}], seeds="1..2")
        for source, cause in zip(self.campaign()["sources"], ("many seeds", "counts", "only one")):
            self.assertIsNone(source["pools"][0]["verdict"])
            self.assertIn(cause, source["pools"][0]["notes"][0])


class Resuming(PoolTest):
    def test_kills_shards_threads_and_ranks_change_nothing(self):
        self.plan(["sfc64", "pcg32"], seeds="1..33")
        self.campaign(out="whole")
        whole = self.findings("whole")
        self.assertEqual([s["pools"][0]["pooled_runs"] for s in whole[0]["sources"]], [33, 33])
        moments = random.Random(1)
        for tenth in range(10):
            count = max(len(self.run_files()) + 1, 5 * tenth + moments.randrange(5))
            process = self.start(*COMMAND)
            self.wait_until(lambda: len(self.run_files()) >= min(count, 66))
            process.kill()
            process.wait()
        self.campaign("--threads", 1)
        self.assertEqual(self.findings(), whole)
        self.assertEqual(self.pool("--shard", "2/2", out="shards")["verdict"], "incomplete")
        self.campaign("--shard", "1/2", out="part")
        shutil.copytree(self.folder / "part", self.folder / "shards", dirs_exist_ok=True)
        self.campaign(out="shards")
        self.assertEqual(self.findings("shards"), whole)
        if HAS_MPI:
            self.finish(self.start("campaign", "plan.json", "--out", "mpi", launcher=MPIRUN), 0)
            self.assertEqual(self.findings("mpi"), whole)

    def test_a_damaged_tally_costs_only_its_run(self):
        self.plan(["sfc64"], seeds="1..7")
        self.campaign()
        findings, before = self.findings(), self.stored()
        lost, empty, cut, flipped, swapped, *kept = self.tallies()
        lost.unlink()
        empty.write_bytes(b"")
        cut.write_bytes(cut.read_bytes()[:4096])
        data = bytearray(flipped.read_bytes())
        data[len(data) // 2] ^= 1
        flipped.write_bytes(data)
        swapped.write_bytes(kept[0].read_bytes())
        self.campaign()
        self.assertEqual(self.findings(), findings)
        self.assertEqual([self.stored()[name] == text for name, text in before.items()],
                         [False] * 5 + [True] * 2)

    def test_more_seeds_keep_the_old_runs_and_alpha(self):
        self.plan([flawed("kBiasedBit"), "sfc64"], seeds="3..4")
        self.assertEqual(self.pool()["verdict"], "pass")
        before = self.stored()
        shutil.copytree(self.folder / "out", self.folder / "steps")
        self.plan([flawed("kBiasedBit"), "sfc64"], seeds="1..5")
        self.campaign(out="steps")
        self.plan([flawed("kBiasedBit"), "sfc64"], seeds="1..48")
        pool = self.pool(status=1)
        self.assertEqual((pool["verdict"], pool["pooled_runs"]), ("fail", 48))
        self.assertLessEqual(before.items(), self.stored().items())
        alphas = [json.loads(text)["alpha"] for text in self.stored().values()]
        self.assertAlmostEqual(sum(alphas) / 1e-6, (1 + (1 - 2 / 48)) / 4)
        self.campaign(out="steps", status=1)
        self.assertEqual(self.findings("steps"), self.findings())

    def test_lost_seeds_and_a_change_of_pool_are_refused(self):
        self.plan(["sfc64"], seeds="1..2")
        self.campaign()
        for change, cause in (({"seeds": "2..3"}, "also had '1'"),
                              ({"pool": False}, '"pool" was true'), ({"pool": "yes"}, "'pool'")):
            self.plan(["sfc64"], **{"seeds": "1..2", **change})
            self.assertIn(cause, self.refused())
