"""How soon a signal ends a run: interruption.py RNGAUDIT [SECONDS ...]

Signals each case after each of the given times, and prints the longest wait for its end, with all
four reports written. The target is one second.
"""

import itertools
import json
import pathlib
import signal
import subprocess
import sys
import tempfile
import time

REPORTS = ("--json", "r.json", "--html", "r.html", "--junit", "r.xml", "--markdown", "r.md")
ENDLESS = ("--max-bytes", "1T")
CASES = [
    *(("test", "sfc64", "-b", battery, *ENDLESS, *REPORTS)
      for battery in ("classic", "quick", "standard", "deep", "smallcrush", "nist")),
    ("test", "randu", "-b", "deep", "--keep-going", *REPORTS),
    ("test", "sfc64", "--streams", "1024", *ENDLESS, *REPORTS),
    ("test", "sfc64", "--across-seeds", *REPORTS),
    ("test", "-", *REPORTS),
    ("test", "exec:sh -c 'trap \"\" TERM; sleep 99'", *REPORTS),
    ("campaign", "plan.json", "--out", "out"),
]


def seconds_to_end(command, delay, number):
    """None if it ended by itself."""
    with tempfile.TemporaryDirectory() as folder:
        plan = {"sources": ["sfc64"], "batteries": ["standard"], "seeds": "1..2000"}
        pathlib.Path(folder, "plan.json").write_text(json.dumps(plan))
        with subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
            time.sleep(delay)
            if child.poll() is not None:
                return None
            sent = time.monotonic()
            child.send_signal(number)
            assert child.wait() in (0, 1, 3), command
            return time.monotonic() - sent


def main(program, *delays):
    program = pathlib.Path(program).resolve()
    numbers = itertools.cycle((signal.SIGINT, signal.SIGTERM))
    for case in CASES:
        waits = [seconds_to_end((program, *case), float(delay), next(numbers))
                 for delay in delays or (0.1, 0.5, 2)]
        name = " ".join(word for word in case if word not in REPORTS)
        print(f"{max(filter(None, waits), default=float('nan')):5.2f} s  {name}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
