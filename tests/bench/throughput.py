"""The batteries on a sound source, beside other testers.

    throughput.py classic RNGAUDIT ENT
    throughput.py quick RNGAUDIT SMALLCRUSH
    throughput.py scaling RNGAUDIT

ENT is Debian's `ent`. SMALLCRUSH runs TestU01's SmallCrush on 32-bit words from standard input.
Only the tester's own CPU time counts.
"""

import hashlib
import sys
import tempfile

from measure import cost_of, least_in_turns, on_one_core, show


def audit(program, source, battery, *options, threads=1):
    return [program, "test", source, "-b", battery, "--threads", threads, *options]


def words(program, engine):
    return [program, "generate", engine, "--format", "raw"]


def classic(program, ent):
    with tempfile.NamedTemporaryFile() as file:
        for part in range(64):
            file.write(hashlib.shake_128(bytes([part])).digest(1 << 20))
        file.flush()
        theirs = min(cost_of([ent, file.name]) for _ in range(5))
        show("ent, 64 MiB", theirs)
        for name, source in [("64 MiB", file.name), ("randu", "randu")]:
            ours = min(cost_of(audit(program, source, "classic")) for _ in range(5))
            show(f"classic, {name}", ours, f"{ours.cpu / theirs.cpu:.3f} of ent's time")


def quick(program, smallcrush):
    sources = ("stdin32", "stdin64")
    commands = [[smallcrush], *(audit(program, source, "quick") for source in sources)]
    theirs, *costs = on_one_core(commands, words(program, "sfc64"), rounds=2)
    show("SmallCrush", theirs)
    for source, ours in zip(sources, costs):
        show(f"quick, {source}", ours, f"{ours.cpu / theirs.cpu:.2f} of SmallCrush's time")


def scaling(program):
    for size in ("1G", "4G", "16G"):
        one, two = least_in_turns([audit(program, "sfc64", "standard", "--max-bytes", size,
                                         threads=threads) for threads in (1, 2)],
                                  rounds=3, key=lambda cost: cost.wall)
        show(f"standard, {size}, one thread", one)
        show(f"standard, {size}, two threads", two, f"{one.wall / two.wall:.2f} times as fast")


if __name__ == "__main__":
    BENCHMARKS = {"classic": classic, "quick": quick, "scaling": scaling}
    if len(sys.argv) < 3 or sys.argv[1] not in BENCHMARKS:
        sys.exit(__doc__)
    BENCHMARKS[sys.argv[1]](*sys.argv[2:])
