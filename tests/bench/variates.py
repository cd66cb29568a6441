"""How often --dist fails flawed and sound samplers, and how much CPU time a million variates take.

    python3 tests/bench/variates.py PROGRAM [RUNS]

It needs NumPy, whose samplers it tests.
"""

import json
import resource
import statistics
import subprocess
import sys

import numpy

MILLION = 10**6


def cut_normal(source):
    values = source.normal(size=MILLION + 1000)
    return values[abs(values) < 4][:MILLION]


CASES = {
    "sum of 12 uniforms": ("normal", lambda source: source.random((12, MILLION)).sum(0) - 6),
    "cut off at 4 sigma": ("normal", cut_normal),
    "rate 1% too high": ("exponential", lambda source: source.exponential(1 / 1.01, MILLION)),
    "sound normal": ("normal", lambda source: source.normal(size=MILLION)),
    "sound normal in floats": ("normal", lambda source: source.standard_normal(MILLION, "f")),
    "sound gamma": ("gamma:shape=2.5", lambda source: source.gamma(2.5, size=MILLION)),
    "sound poisson": ("poisson:mean=4", lambda source: source.poisson(4, MILLION)),
}


def measure(program, dist, values):
    """Whether the run failed, the values that it read, and its CPU time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    done = subprocess.run(
        [program, "test", "-", "--dist", dist, "--format", "f64", "--threads", "1", "--json", "-"],
        input=values.astype("<f8").tobytes(), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
        check=False)
    result = json.loads(done.stdout)
    return (result["verdict"] == "fail", result["run"]["values"],
            resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before)


def main(program, runs="10"):
    for name, (dist, sampler) in CASES.items():
        failed, read, seconds = zip(*(
            measure(program, dist, sampler(numpy.random.default_rng(seed)))
            for seed in range(int(runs))))
        print(f"{name}: {sum(failed)} of {runs} fail; medians: {statistics.median_low(read):,} "
              f"values, {statistics.median(seconds):.2f} s", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
