"""What the tests of campaigns, signals and full disks share."""

import hashlib
import json
import pathlib
import resource
import shutil
import subprocess
import time

from harness import PROGRAM, CliTest, statistics

TINY_BATTERY = {"name": "tiny", "budget": "64K",
                "checks": [{"test": "frequency"}, {"test": "serial"}]}
# Only a hang reaches this. How fast a signal acts is measured in tests/bench/interruption.py.
DEADLINE_SECONDS = 60
HAS_MPI = shutil.which("mpirun") and pathlib.Path(PROGRAM).with_name("rngaudit-mpi.so").exists()
# Shared memory between the ranks, and loopback to the launcher.
MPIRUN = ("mpirun", "--allow-run-as-root", "--oversubscribe", "--host", "localhost:3", "-n", "3",
          "--mca", "pml", "ob1", "--mca", "btl", "self,vader",
          "--mca", "btl_vader_single_copy_mechanism", "none",
          "--mca", "oob_tcp_if_include", "lo", "--mca", "plm", "isolated")


def more_than_a_pipe_holds():
    """Sound bytes. When their writer is done, the reader has taken most of them."""
    return hashlib.shake_128(b"1").digest(3 << 20)


def file_size_limit(size):
    """A `preexec_fn` under which a longer file cannot be written, as on a full disk."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


class LongRunTest(CliTest):
    def start(self, *args, launcher=(), env=None, **options):
        """Starts the program, which is killed at the end of the test at the latest."""
        options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE,
                   "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen(
            [*launcher, PROGRAM, *map(str, args)], cwd=self.folder, env=self.environment(env),
            **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def finish(self, process, status):
        """Waits for its end, asserts its exit status, and returns its standard error."""
        output, errors = process.communicate(timeout=DEADLINE_SECONDS)
        self.assertEqual(process.returncode, status, (process.args, output, errors))
        return (errors or b"").decode(errors="replace")

    def wait_until(self, condition):
        deadline = time.monotonic() + DEADLINE_SECONDS
        while not condition():
            self.assertLess(time.monotonic(), deadline, "it never happened")
            time.sleep(0.002)

    def write(self, name, content):
        path = self.folder / name
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    def read(self, name):
        return json.loads((self.folder / name).read_text())


class CampaignTest(LongRunTest):
    def plan(self, sources, **more):
        self.write("tiny.json", TINY_BATTERY)
        self.write("plan.json", {"sources": sources, "batteries": ["tiny.json"], **more})

    def campaign(self, *args, out="out", **options):
        """Runs plan.json, and returns the summary."""
        self.rngaudit("campaign", "plan.json", "--out", out, *args, **options)
        return self.read(f"{out}/summary.json")

    def refused(self, *args, out="out"):
        return self.refusal("campaign", "plan.json", "--out", out, *args)

    def run_files(self, out="out"):
        return sorted((self.folder / out / "runs").glob("*.json"))

    def stored(self, out="out"):
        """The bytes of each result, which hold its timing, so that a second try would differ."""
        return {path.name: path.read_bytes() for path in self.run_files(out)}

    def findings(self, out="out"):
        """All of a campaign that must not depend on how it was run."""
        summary = self.read(f"{out}/summary.json")
        for part in (summary, *summary["sources"]):
            del part["totals"]["seconds"]
        results = {name: json.loads(text) for name, text in self.stored(out).items()}
        return summary, {name: (result["source"], result["alpha"], statistics(result))
                         for name, result in results.items()}
