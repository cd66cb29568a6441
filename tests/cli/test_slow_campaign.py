"""Campaigns that are killed or spread over MPI, and generators that crash or change."""

import os
import random
import re
import shutil
import signal
import unittest

from harness import PROGRAM
from long_run_support import HAS_MPI, MPIRUN, CampaignTest, more_than_a_pipe_holds
from report_support import packed, random_words, validate

COMMAND = ("campaign", "plan.json", "--out", "out")
SPLITMIX = """
#include <stdint.h>
#include "limits_of_rng.h"
static uint64_t state, left;
void start(uint64_t seed) { state = seed; left = seed == BAD_SEED ? 100 : -1; }
uint64_t next(void) {
  if (left-- == 0) __builtin_trap();
  uint64_t z = state += 0x9e3779b97f4a7c15;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
  z = (z ^ z >> 27) * 0x94d049bb133111eb;
  return z ^ z >> 31;
}
"""


class ScriptedTest(CampaignTest):
    def script(self, body):
        """A source that runs `body`, with its seed in $1, and then prints sound data."""
        (self.folder / "data.bin").write_bytes(packed(random_words(1)))
        self.write("rng.sh", f"{body}\nexec cat data.bin\n")
        return {"source": "exec:sh rng.sh {seed}", "options": {"format": "raw32"}}


class Kills(CampaignTest):
    def test_200_runs_killed_ten_times_equal_unbroken_ones_and_those_under_mpirun(self):
        self.plan(["sfc64", "pcg32", "mt19937", "randu"], seeds=list(range(1, 100, 2)))
        self.campaign(out="whole", status=1)
        whole = self.findings("whole")
        self.assertEqual(len(whole[1]), 200)
        moments = random.Random(1)
        kept = {}
        for tenth in range(10):
            process = self.start(*COMMAND)
            count = max(len(kept) + 1, 15 * tenth + moments.randrange(15))
            self.wait_until(lambda: len(self.run_files()) >= count)
            process.kill()
            process.wait()
            self.assertLessEqual(kept.items(), self.stored().items())
            kept = self.stored()
            validate(self.read("out/summary.json"), "campaign")
        self.campaign(status=1)
        self.assertEqual(self.findings(), whole)
        if HAS_MPI:
            self.finish(self.start("campaign", "plan.json", "--out", "mpi", launcher=MPIRUN), 1)
            self.assertEqual(self.findings("mpi"), whole)


class Generators(ScriptedTest):
    def compiled(self, bad_seed):
        self.write("rng.c", SPLITMIX)
        self.write("limits_of_rng.h", f"#define BAD_SEED {bad_seed}\n")
        return {"source": "rng.c:next", "options": {"seed-function": "start"}}

    def test_a_crash_costs_only_its_own_runs(self):
        self.plan([self.compiled(2), self.script('[ "$1" = 1 ] && kill -SEGV $$'), "sfc64"],
                  seeds="1..3")
        summary = self.campaign(status=2)
        validate(summary, "campaign")
        self.assertEqual([run["verdict"] for run in summary["runs"]],
                         ["pass", "error", "pass", "error"] + ["pass"] * 5)
        self.assertEqual([s["verdict"] for s in summary["sources"]], ["error", "error", "pass"])
        self.assertIn("crashed", summary["sources"][0]["message"])
        for path in self.run_files():
            validate(self.read(path), "result")
            self.rngaudit("report", path)

    def test_a_run_that_broke_down_is_tried_again(self):
        self.plan([self.script('[ "$1" = 2 ] && [ ! -e well ] && exit 9')], seeds="1..2")
        self.campaign(status=2)
        self.write("well", "")
        self.assertEqual(self.campaign()["totals"]["finished"], 2)

    def test_a_generator_that_only_ever_crashed_may_be_mended(self):
        self.plan([self.script("exit 9"), "sfc64"], seeds="1..2")
        self.campaign(status=2)
        self.script("")
        self.assertEqual(self.campaign()["totals"]["finished"], 4)

    def test_a_change_in_an_included_header_is_refused(self):
        self.plan([self.compiled(8)], seeds=[1])
        self.campaign()
        self.compiled(9)
        self.assertRegex(self.refused(), "'rng.c:next' has changed .*limits_of_rng.h")

    def test_a_change_that_only_the_values_show_is_refused(self):
        self.plan([self.script("")], seeds=[1])
        self.campaign()
        (self.folder / "data.bin").write_bytes(packed(random_words(2)))
        self.assertIn("a seed gives other values", self.refused())

    def test_a_change_during_the_campaign_stops_it(self):
        self.plan([self.script('[ "$1" = 2 ] && echo >> rng.sh')], seeds="1..4")
        self.assertIn("'rng.sh' has changed", self.refused())
        self.assertEqual(len(self.run_files()), 2)

    def test_an_unrepeatable_generator_and_its_log_are_no_change(self):
        self.write("log", "")
        self.write("rng.sh", 'echo >> "$2"; exec head -c 65536 /dev/urandom')
        self.plan(["exec:sh rng.sh {seed} log"], seeds=[1], alpha=1e-12)
        self.campaign()
        before = self.stored()
        self.campaign()
        self.assertEqual(self.stored(), before)


class Signals(ScriptedTest):
    def test_the_run_under_way_is_saved_apart_and_redone(self):
        (self.folder / "long.bin").write_bytes(more_than_a_pipe_holds())
        source = self.script(
            '[ "$1" = 2 ] && [ ! -e reached ] && cat long.bin && touch reached && exec sleep 99')
        for number, others, status in ((signal.SIGINT, [], 3), (signal.SIGTERM, ["randu"], 1)):
            self.plan([*others, source], seeds="1..3", options={"max-bytes": "4M"})
            process = self.start(*COMMAND)
            self.wait_until((self.folder / "reached").exists)
            process.send_signal(number)
            self.assertIn("resumes", self.finish(process, status))
            runs = self.read("out/summary.json")["runs"][-3:]
            self.assertEqual([run["verdict"] for run in runs], ["pass"] + ["incomplete"] * 2)
            self.assertEqual(self.read(f"out/{runs[1]['file']}")["run"]["stop"], "interrupted")
            self.assertEqual(self.campaign(status=status % 3)["sources"][-1]["verdict"], "pass")
            self.assertEqual(os.listdir(self.folder / "out/unfinished"), [])
            shutil.rmtree(self.folder / "out")
            (self.folder / "reached").unlink()


@unittest.skipUnless(HAS_MPI, "needs mpirun, and a build with MPI")
class Mpi(ScriptedTest):
    def test_memory_that_suffices_for_one_rank_but_not_for_all_is_refused(self):
        spare = re.search(r"only ([\d.]+) (\w+) to spare",
                          self.refusal("test", "sfc64", "-b", "collisions", "--memory", "500T"))
        self.plan(["sfc64"], seeds="1..3", batteries=["collisions"],
                  options={"memory": f"{0.5 * float(spare[1]):.2f}{spare[2]}", "max-bytes": "64K"})
        self.assertIn("3 runs at once may take",
                      self.finish(self.start(*COMMAND, launcher=MPIRUN), 2))
        self.assertFalse((self.folder / "out").exists())

    def test_work_goes_to_whichever_rank_is_free(self):
        # The run of seed 2 ends only once the last has begun, which no fixed split would allow.
        self.plan([self.script('echo "$OMPI_COMM_WORLD_RANK" > "rank$1"\n'
                               'while [ "$1" = 2 ] && [ ! -e rank8 ]; do sleep 0.05; done')],
                  seeds="1..8")
        self.finish(self.start(*COMMAND, launcher=MPIRUN), 0)
        self.assertEqual({self.read(f"rank{seed}") for seed in range(1, 9)}, {0, 1, 2})

    def test_a_job_s_log_gets_no_colour(self):
        self.plan(["sfc64"])
        process = self.start(*COMMAND, launcher=MPIRUN, env={"TERM": "xterm", "NO_COLOR": ""})
        self.assertTrue(process.stdout.read().startswith(b"PASS"))

    def test_a_refusal_is_told_once_and_ends_every_rank(self):
        self.plan(["sfc46"])
        errors = self.finish(self.start(*COMMAND, launcher=MPIRUN), 2)
        self.assertEqual(errors.count("unknown source"), 1)

    def test_a_signal_to_one_rank_ends_them_all(self):
        self.plan([self.script('[ "$1" = 3 ] && kill -TERM $PPID\n[ "$1" = 1 ] || exec sleep 99')],
                  seeds="1..9", options={"stall-time": "99s"})
        self.finish(self.start(*COMMAND, launcher=MPIRUN), 3)
        self.assertEqual(self.read("out/summary.json")["verdict"], "incomplete")

    def test_a_result_that_cannot_be_written_ends_every_rank(self):
        self.plan(["sfc64"], seeds="1..20")
        (self.folder / "out").mkdir()
        self.campaign("--shard", "1/20")
        (self.folder / "out/runs/0005-sfc64-tiny_json-5.json").mkdir()
        self.assertIn("cannot write", self.finish(self.start(*COMMAND, launcher=MPIRUN), 2))


class WithoutMpi(CampaignTest):
    def test_under_a_launcher_rank_zero_does_every_run(self):
        self.plan(["sfc64"], seeds="1..3")
        alone = shutil.copy(PROGRAM, self.folder)
        for rank, runs in (("1", 0), ("0", 3)):
            process = self.start(*COMMAND, executable=alone,
                                 env={"OMPI_COMM_WORLD_SIZE": "2", "OMPI_COMM_WORLD_RANK": rank})
            self.assertEqual("no MPI module" in self.finish(process, 0), rank == "0")
            self.assertEqual(len(self.run_files()), runs)
