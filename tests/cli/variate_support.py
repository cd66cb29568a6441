"""Samplers that owe nothing to the product, and ways to write their values."""

import array
import bisect
import itertools
import math
import random


def from_chances(chances):
    """A sampler of 0, 1, 2 and on."""
    totals = list(itertools.accumulate(chances))
    return lambda source: bisect.bisect(totals, source.random())


SAMPLERS = {
    "uniform:a=0,b=10": lambda source: source.uniform(0, 10),
    "normal:mean=0,sd=1": lambda source: source.gauss(0, 1),
    "exponential:rate=2": lambda source: source.expovariate(2),
    "gamma:shape=0.5,scale=3": lambda source: source.gammavariate(0.5, 3),
    "beta:a=1,b=0.3": lambda source: source.betavariate(1, 0.3),
    "lognormal:mu=0,sigma=1.5": lambda source: math.exp(source.gauss(0, 1.5)),
    "weibull:shape=1.5,scale=2": lambda source: source.weibullvariate(2, 1.5),
    "poisson:mean=4": from_chances(math.exp(-4) * 4**k / math.factorial(k) for k in range(40)),
    "binomial:n=10,p=0.3":
        from_chances(math.comb(10, k) * 0.3**k * 0.7**(10 - k) for k in range(11)),
    "geometric:p=0.25": from_chances(0.25 * 0.75**k for k in range(200)),
    "discrete:2=0.3,4=0.5,7=0.2": lambda source: (2, 2, 2, 4, 4, 4, 4, 4, 7, 7)[
        int(10 * source.random())],
}
NORMAL = SAMPLERS["normal:mean=0,sd=1"]


def draw(sampler, count):
    source = random.Random(1)
    return [sampler(source) for _ in range(count)]


def printed(values, form="%r"):
    return ((form + "\n") * len(values) % tuple(values)).encode()


def packed(values, code="d"):
    return array.array(code, values).tobytes()


def findings(result):
    """Those of the dist- checks that fail, as one text."""
    return "\n".join(row["finding"] for row in result["results"]
                     if row["verdict"] == "fail" and row["test"].startswith("dist-"))
