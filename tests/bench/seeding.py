"""CPU seconds of `analyze` and of each seed mode, as a ratio to a plain run of `quick`.

Usage: python3 tests/bench/seeding.py build/rngaudit [ENGINE...]
"""

import resource
import subprocess
import sys

MULTIPLIER = "0x2360ed051fc65da44385df649fccf645"


def cpu_seconds(*command):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, stdout=subprocess.DEVNULL, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode > 1:
        sys.exit(f"{command} exited {done.returncode}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(program, *engines):
    for engine in engines or ("xoshiro256starstar", "chacha20", "mt19937"):
        test = [program, "test", engine, "--threads", "1", "--keep-going"]
        quick = cpu_seconds(*test)
        print(f"quick on {engine}: {quick:.2f} s")
        for mode in ["--across-seeds"], ["--streams", "16"], ["--streams", "1024"]:
            seconds = cpu_seconds(*test, *mode)
            print(f"  {' '.join(mode)}: {seconds:.2f} s, {seconds / quick:.2f} of it")
    for spec in f"lcg:a={MULTIPLIER},c=1,m=2^128", f"mcg:a={MULTIPLIER},m=2^128-159":
        seconds = cpu_seconds(program, "analyze", spec)
        print(f"analyze {spec}: {seconds:.3f} s, {seconds / quick:.3f} of the last quick")


if __name__ == "__main__":
    main(*sys.argv[1:])
