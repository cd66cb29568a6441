"""Crush and BigCrush at a fraction of their size, with the other parameters kept if possible."""

import json
import math
import pathlib

CONFIGS = pathlib.Path(__file__).resolve().parents[2] / "configs"


def shrink_cells(p, is_enough):
    """Lowers the number of cells, for as long as is_enough(cells) holds."""
    while True:
        d, t = p["divisions"], p["dimensions"]
        d, t = (d, t - 1) if d <= 16 and t > 4 else (d // 2, t)
        if d < 2 or not is_enough(d ** t):
            return
        p["divisions"], p["dimensions"] = d, t


def reduce_check(test, p, factor):
    full = p.get("samples")
    if test == "lempel-ziv":
        p["log2_length"] -= int(math.log2(factor))
        return
    n = p["samples"] = max(full // factor, min(full, 100))
    if test == "serial-over":
        shrink_cells(p, lambda cells: cells >= n / 100)
    elif test == "collision-over":
        shrink_cells(p, lambda cells: cells >= n * n / 100)
    elif test == "birthday-spacings":
        shrink_cells(p, lambda cells: 2 * p["replications"] * n ** 3 <= cells ** 1.25)
    elif test == "close-pairs":
        p["samples"] = max(n, 3600)
    elif test in ("permutation", "collision-permutation"):
        while math.factorial(p["group"]) > (n / 10 if test == "permutation" else n * n / 100):
            p["group"] -= 1
    elif test == "gap":
        p["samples"] = max(n, int(12 / p["high"]))
    elif test == "savir" and factor > 100:
        p["divisions"], p["group"] = 2 ** 16, 15
    elif test == "max-of-t":
        p["divisions"] = n // 100
    elif test == "appearance-spacings":
        p["warm_up"] = max(p["warm_up"] // factor, 10 << p["length"])
    elif test == "matrix-rank":
        p["rows"] = p["columns"] = min(p["rows"], max(300, 5000 // math.isqrt(factor) * 2))
    elif test == "linear-complexity":
        p["samples"] = full // math.isqrt(factor)
    elif test == "longest-run":
        p["samples"], p["length"] = full, max(p["length"] // factor, 2000)
    elif test == "hamming-weight-2":
        p["length"] //= factor


def reduced(name, factor, most_replications=None):
    battery = json.loads((CONFIGS / f"{name}.json").read_text())
    for check in battery["checks"]:
        parameters = check["parameters"]
        if most_replications and "replications" in parameters:
            parameters["replications"] = min(parameters["replications"], most_replications)
        reduce_check(check["test"].removeprefix("testu01-"), parameters, factor)
    return battery
