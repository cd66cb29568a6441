"""CPU seconds of `analyze` and of each seed mode, as a ratio to a plain run of `quick`.

Usage: python3 tests/bench/seeding.py build/rngaudit [ENGINE...]
"""

import sys

from measure import cpu_seconds

MULTIPLIER = "0x2360ed051fc65da44385df649fccf645"


def main(program, *engines):
    for engine in engines or ("xoshiro256starstar", "chacha20", "mt19937"):
        test = [program, "test", engine, "--threads", "1", "--keep-going"]
        quick = cpu_seconds(*test, statuses=(0, 1))
        print(f"quick on {engine}: {quick:.2f} s")
        for mode in ["--across-seeds"], ["--streams", "16"], ["--streams", "1024"]:
            seconds = cpu_seconds(*test, *mode, statuses=(0, 1))
            print(f"  {' '.join(mode)}: {seconds:.2f} s, {seconds / quick:.2f} of it")
    for spec in f"lcg:a={MULTIPLIER},c=1,m=2^128", f"mcg:a={MULTIPLIER},m=2^128-159":
        seconds = cpu_seconds(program, "analyze", spec)
        print(f"analyze {spec}: {seconds:.3f} s, {seconds / quick:.3f} of the last quick")


if __name__ == "__main__":
    main(*sys.argv[1:])
