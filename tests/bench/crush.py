"""Crush or BigCrush beside TestU01, on one thread and on MT19937.

    crush.py crush|bigcrush RNGAUDIT PEER [DIVISOR [NUMBER...]]

PEER takes the name of one of TestU01's test functions and its numeric arguments, runs it on
std::mt19937 with the default seed, and prints the p-values that the batteries would keep.

Each test, or each of those numbered, does about 1 / DIVISOR of its work (the default is all of it),
and its times are scaled back up. Replications are cut first, and samples only where the time is in
proportion to them. Tests that differ only in the bits that they drop are timed once.
"""

import json
import pathlib
import sys
import tempfile

from measure import on_one_core

CONFIGS = pathlib.Path(__file__).resolve().parents[2] / "configs"
USUAL = "replications samples dropped_bits"
FUNCTIONS = {
    "serial-over": f"smarsa_SerialOver {USUAL} divisions dimensions",
    "collision-over": f"smarsa_CollisionOver {USUAL} divisions dimensions",
    "birthday-spacings": f"smarsa_BirthdaySpacings {USUAL} divisions dimensions 1",
    "close-pairs": f"snpair_ClosePairs {USUAL} dimensions 0 nearest",
    "bit-match": f"snpair_ClosePairsBitMatch {USUAL} dimensions",
    "simple-poker": f"sknuth_SimpPoker {USUAL} divisions hand",
    "coupon-collector": f"sknuth_CouponCollector {USUAL} divisions",
    "gap": f"sknuth_Gap {USUAL} low high",
    "run": f"sknuth_Run {USUAL} direction",
    "permutation": f"sknuth_Permutation {USUAL} group",
    "collision-permutation": f"sknuth_CollisionPermut {USUAL} group",
    "max-of-t": f"sknuth_MaxOft {USUAL} divisions group",
    "sample-product": f"svaria_SampleProd {USUAL} group",
    "sample-mean": "svaria_SampleMean samples group dropped_bits",
    "sample-correlation": f"svaria_SampleCorr {USUAL} lag",
    "appearance-spacings":
        "svaria_AppearanceSpacings replications warm_up samples dropped_bits bits length",
    "weight-distribution": f"svaria_WeightDistrib {USUAL} group low high",
    "sum-collector": f"svaria_SumCollector {USUAL} goal",
    "matrix-rank": f"smarsa_MatrixRank {USUAL} bits rows columns",
    "savir": f"smarsa_Savir2 {USUAL} divisions group",
    "gcd": f"smarsa_GCD {USUAL} bits",
    "random-walk": f"swalk_RandomWalk1 {USUAL} bits steps steps",
    "linear-complexity": f"scomp_LinearComp {USUAL} bits",
    "lempel-ziv": "scomp_LempelZiv replications log2_length dropped_bits bits",
    "fourier-3": "sspectral_Fourier3 samples log2_length dropped_bits bits",
    "longest-run": f"sstring_LongestHeadRun {USUAL} bits length",
    "periods": f"sstring_PeriodsInStrings {USUAL} bits",
    "hamming-weight-2": f"sstring_HammingWeight2 {USUAL} bits length",
    "hamming-correlation": f"sstring_HammingCorr {USUAL} bits length",
    "hamming-independence": f"sstring_HammingIndep {USUAL} bits length 0",
    "bit-runs": f"sstring_Run {USUAL} bits",
    "bit-autocorrelation": f"sstring_AutoCor {USUAL} bits lag",
}
NOT_IN_PROPORTION = {"collision-over", "birthday-spacings", "close-pairs", "bit-match", "max-of-t",
                     "collision-permutation", "sample-product", "sample-mean", "lempel-ziv",
                     "linear-complexity"}


def least_samples(test, p):
    """Fewer would leave the regime of the whole test, or time little but its set-up."""
    if test == "serial-over":
        return 5 * p["divisions"] ** p["dimensions"]
    return {"permutation": 50_000_000, "longest-run": 50, "matrix-rank": 40}.get(test, 1)


def cut(test, p, divisor):
    """Shrinks the parameters, and returns by what factor."""
    whole = p.setdefault("replications", 1)
    p["replications"] = max(1, whole // divisor)
    factor = whole / p["replications"]
    if test in NOT_IN_PROPORTION:
        return factor
    samples = p["samples"]
    p["samples"] = min(samples, max(int(samples * factor / divisor), least_samples(test, p)))
    if test == "appearance-spacings":
        p["warm_up"] = max(p["warm_up"] * p["samples"] // samples, 10 << p["length"])
    return factor * samples / p["samples"]


def time_check(program, peer, check):
    """The CPU seconds of both, and the largest difference of their p-values."""
    named = {**check["parameters"], "direction": int(check["parameters"].get("direction") == "up")}
    words = FUNCTIONS[check["test"].removeprefix("testu01-")].split()
    with tempfile.TemporaryDirectory() as folder:
        battery = pathlib.Path(folder, "one.json")
        battery.write_text(json.dumps({"budget": "unlimited", "schedule": "in-turn",
                                       "checks": [check]}))
        theirs, ours = on_one_core([
            [peer, *(named.get(word, word) for word in words)],
            [program, "test", "mt19937", "-b", battery, "--threads", 1, "--json", "-"]])
    if theirs.status != 0 or ours.status not in (0, 1):
        sys.exit(f"test {check['label']} did not run")
    pairs = zip(json.loads(ours.output)["results"], theirs.output.split())
    return ours.cpu, theirs.cpu, max(abs(row["p_value"] - float(p)) for row, p in pairs)


def main(name, program, peer, divisor="1", *numbers):
    timed, our_total, their_total = {}, 0, 0
    for check in json.loads((CONFIGS / f"{name}.json").read_text())["checks"]:
        if numbers and check["label"] not in numbers:
            continue
        test, p = check["test"].removeprefix("testu01-"), check["parameters"]
        kind = (test, str({**p, "dropped_bits": 0, "direction": 0}))
        if kind not in timed:
            factor = cut(test, p, int(divisor))
            ours, theirs, difference = time_check(program, peer, check)
            timed[kind] = ours * factor, theirs * factor
            print(f"{check['label']:>3} {test:22} {ours * factor:7.2f} s {theirs * factor:8.1f} s "
                  f"{theirs / ours:6.1f} times as fast, p within {difference:.0e}", flush=True)
        our_total += timed[kind][0]
        their_total += timed[kind][1]
    print(f"{name}: {our_total:.0f} s against {their_total:.0f} s, "
          f"{their_total / our_total:.1f} times as fast")


if __name__ == "__main__":
    if len(sys.argv) < 4 or sys.argv[1] not in ("crush", "bigcrush"):
        sys.exit(__doc__)
    main(*sys.argv[1:])
