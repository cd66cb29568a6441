"""What a campaign costs: campaign.py RNGAUDIT [TEST,... [BYTES]]

Compares a campaign of 200 runs with the same runs as separate `rngaudit test --json` commands, and
with a campaign of 2,000. The runs are tiny by default, which shows any overhead at its largest.
Times are CPU seconds, on one thread.
"""

import json
import pathlib
import sys
import tempfile

from measure import cpu_seconds


def time_and_memory(*command):
    """CPU seconds and peak MiB. GNU time gives the second, because wait4's includes Python's."""
    with tempfile.NamedTemporaryFile("r") as peak:
        seconds = cpu_seconds("/usr/bin/time", "-f", "%M", "-o", peak.name, *command)
        return seconds, int(peak.read()) / 1024


def main(program, tests="frequency,serial", size="64K"):
    for runs in (200, 2000):
        with tempfile.TemporaryDirectory() as scratch:
            folder = pathlib.Path(scratch)
            plan = {"sources": ["sfc64"], "seeds": f"1..{runs}"}
            (folder / "plan.json").write_text(json.dumps(plan))
            flags = ("--only", tests, "--max-bytes", size, "--threads", "1")
            command = (program, "campaign", folder / "plan.json", "--out", folder / "out", *flags)
            seconds, peak = time_and_memory(*command)
            print(f"{runs} runs: {seconds:.2f} s, {peak:.1f} MiB")
            resumed = time_and_memory(*command)
            print("  resumed with nothing to do: {:.2f} s, {:.1f} MiB".format(*resumed))
            if runs == 200:
                alone = sum(cpu_seconds(program, "test", "sfc64", *flags, "--seed",
                                        str(seed), "--json", folder / f"{seed}.json")
                            for seed in range(1, runs + 1))
                print(f"  alone: {alone:.2f} s; the campaign costs {seconds / alone:.2f} of that")


if __name__ == "__main__":
    main(*sys.argv[1:])
