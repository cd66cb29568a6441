"""The smallcrush and nist batteries beside the programs that they replace.

    cited_batteries.py smallcrush RNGAUDIT PEER
    cited_batteries.py nist RNGAUDIT PEER [SEQUENCES]

For smallcrush, PEER runs TestU01's SmallCrush on 32-bit words from standard input. Both testers
read MT19937 from a pipe, and only their own time counts. For nist, PEER is NIST's `assess`, in the
folder that holds its `templates` and `experiments`; both read one file, by default 100 sequences.
"""

import hashlib
import pathlib
import sys
import tempfile

from measure import best_of


def smallcrush(program, peer):
    feeder = [program, "generate", "mt19937", "--format", "raw"]
    theirs = best_of("TestU01, pipe", [peer], feeder=feeder)
    ours = [program, "test", "-b", "smallcrush", "--threads"]
    best_of("rngaudit, pipe", [*ours, "1", "stdin32"], theirs, feeder=feeder)
    for threads in "12":
        best_of(f"rngaudit, built in, {threads} thread(s)", [*ours, threads, "mt19937"], theirs)


def nist(program, peer, sequences="100"):
    peer = pathlib.Path(peer).resolve()
    with tempfile.TemporaryDirectory() as folder:
        data = pathlib.Path(folder, "bits")
        data.write_bytes(hashlib.shake_128(b"rngaudit").digest(125000 * int(sequences)))
        # An input file, all tests, default parameters, the sequences, binary format.
        menu = ["printf", "%s", f"0\n{data}\n1\n0\n{sequences}\n1\n"]
        # The program exits with 1 when all is well.
        theirs = best_of("NIST STS", [peer, "1000000"], runs=1, statuses=(0, 1), feeder=menu,
                         cwd=peer.parent)
        for threads in "12":
            best_of(f"rngaudit, {threads} thread(s)",
                    [program, "test", data, "-b", "nist", "--threads", threads], theirs)


if __name__ == "__main__":
    BENCHMARKS = {"smallcrush": smallcrush, "nist": nist}
    if len(sys.argv) < 4 or sys.argv[1] not in BENCHMARKS:
        sys.exit(__doc__)
    BENCHMARKS[sys.argv[1]](*sys.argv[2:])
