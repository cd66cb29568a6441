"""The smallcrush and nist batteries beside the programs that they replace.

    cited_batteries.py smallcrush RNGAUDIT PEER
    cited_batteries.py nist RNGAUDIT PEER [SEQUENCES]

For smallcrush, PEER runs TestU01's SmallCrush on 32-bit words from standard input. Both testers
read MT19937 from a pipe, and only their own time counts. For nist, PEER is NIST's `assess`, in the
folder that holds its `templates` and `experiments`; both read one file, by default 100 sequences.
"""

import collections
import hashlib
import os
import pathlib
import subprocess
import sys
import tempfile
import time

RUNS = 3
Cost = collections.namedtuple("Cost", "cpu wall mebibytes")


def cost_of(command, statuses=(0,), **options):
    start = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, **options) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) not in statuses:
        sys.exit(f"{command} failed")
    return Cost(usage.ru_utime + usage.ru_stime, time.monotonic() - start, usage.ru_maxrss / 1024)


def show(name, measure, peer=None, runs=RUNS):
    cost = min(measure() for _ in range(runs))
    ratio = f"  {peer.cpu / cost.cpu:.1f} times less CPU" if peer else ""
    print(f"{name:32} {cost.cpu:7.2f} s CPU {cost.wall:7.2f} s {cost.mebibytes:5.0f} MiB{ratio}",
          flush=True)
    return cost


def smallcrush(program, peer):
    def piped(*command):
        generate = [program, "generate", "mt19937", "--format", "raw"]
        with subprocess.Popen(generate, stdout=subprocess.PIPE) as source:
            return cost_of(command, stdin=source.stdout)

    theirs = show("TestU01, pipe", lambda: piped(peer))
    ours = [program, "test", "-b", "smallcrush", "--threads"]
    show("rngaudit, pipe", lambda: piped(*ours, "1", "stdin32"), theirs)
    for threads in "12":
        show(f"rngaudit, built in, {threads} thread(s)",
             lambda: cost_of([*ours, threads, "mt19937"]), theirs)


def nist(program, peer, sequences="100"):
    peer = pathlib.Path(peer).resolve()
    with tempfile.TemporaryDirectory() as folder:
        data = pathlib.Path(folder, "bits")
        data.write_bytes(hashlib.shake_128(b"rngaudit").digest(125000 * int(sequences)))
        # An input file, all tests, default parameters, the sequences, binary format.
        answers = pathlib.Path(folder, "answers")
        answers.write_text(f"0\n{data}\n1\n0\n{sequences}\n1\n")
        with answers.open() as menu:
            # The program exits with 1 when all is well.
            theirs = show("NIST STS", runs=1, measure=lambda: cost_of(
                [peer, "1000000"], statuses=(0, 1), stdin=menu, cwd=peer.parent))
        for threads in "12":
            show(f"rngaudit, {threads} thread(s)",
                 lambda: cost_of([program, "test", data, "-b", "nist", "--threads", threads]),
                 theirs)


if __name__ == "__main__":
    BENCHMARKS = {"smallcrush": smallcrush, "nist": nist}
    if len(sys.argv) < 4 or sys.argv[1] not in BENCHMARKS:
        sys.exit(__doc__)
    BENCHMARKS[sys.argv[1]](*sys.argv[2:])
