"""CPU time to the first failure, beside other testers.

    first_failure.py RNGAUDIT GENERATORS RNG_TEST SMOKERAND SMALLCRUSH [NAME...]

GENERATORS is a program that lists "NAME BITS flawed|sound" when run alone, and writes raw words
when run with a name and a seed. RNG_TEST is PractRand's program. SMALLCRUSH runs TestU01's
SmallCrush on standard input, and prints a line with "eps" for a failure; with the argument 64 it
reads the high halves of 64-bit words.

A peer is stopped once it has taken 20 times our time, or more than another peer that found the
flaw, or 30 s. If none has found it by then, the time that they were given stands in for the best,
so every ratio is an upper bound.
"""

import math
import statistics
import subprocess
import sys

from measure import cost_of

MOST_SECONDS = 30


def peers(bits, rng_test, smokerand, smallcrush):
    """Each peer's name, its command, and what marks a failure in its output."""
    source = f"stdin{bits}"
    return [("SmokeRand express", [smokerand, "express", source], "FAIL"),
            ("PractRand", [rng_test, source], "FAIL"),
            ("SmallCrush", [smallcrush, *(["64"] if bits == "64" else [])], "eps"),
            ("SmokeRand brief", [smokerand, "brief", source], "FAIL")]


def best_peer(feeder, candidates, seconds):
    """The quickest to fail the generator within `seconds`, or None and that limit."""
    best = None
    for name, command, mark in candidates:
        def failed(line, mark=mark):
            return mark in line and "means" not in line

        cost = cost_of(["stdbuf", "-oL", *command], feeder, math.ceil(seconds), failed)
        if any(map(failed, cost.output.splitlines())) and cost.cpu < seconds:
            best, seconds = name, cost.cpu
    return best, seconds


def main(program, generators, rng_test, smokerand, smallcrush, *names):
    listing = subprocess.run([generators], capture_output=True, text=True, check=False).stdout
    ratios = []
    for name, bits, kind in map(str.split, listing.splitlines()):
        if kind != "flawed" or (names and name not in names):
            continue
        feeder = [generators, name, "1"]
        ours = cost_of([program, "test", f"stdin{bits}", "-b", "standard", "--threads", 1], feeder)
        if ours.status != 1:
            sys.exit(f"{name} was not failed")
        peer, seconds = best_peer(feeder, peers(bits, rng_test, smokerand, smallcrush),
                                  min(MOST_SECONDS, math.ceil(20 * ours.cpu)))
        ratios.append(ours.cpu / seconds)
        print(f"{name:20} {ours.cpu:7.3f} s  {peer or 'none in':18} {seconds:7.3f} s  "
              f"{ratios[-1]:.3f}", flush=True)
    print(f"geometric mean {statistics.geometric_mean(ratios):.3f}, largest {max(ratios):.3f}")


if __name__ == "__main__":
    if len(sys.argv) < 6:
        sys.exit(__doc__)
    main(*sys.argv[1:])
