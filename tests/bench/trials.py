"""Runs of a battery on other projects' generators, kept so that a benchmark can resume."""

import json
import pathlib
from typing import Any

from measure import cost_of

Trial = dict[str, Any]
SIZES = {"K": 1 << 10, "M": 1 << 20, "G": 1 << 30}


def size_of(text: str) -> int:
    return int(text[:-1]) * SIZES[text[-1]]


class Trials:
    def __init__(self, program: str, path: pathlib.Path) -> None:
        self.program = program
        self.path = path
        self.known: dict[str, Trial] = json.loads(path.read_text()) if path.exists() else {}

    def run(self, battery: str, name: str, feeder: list[str], bits: int, limit: int) -> Trial:
        """An earlier trial serves, unless it passed on less than `limit` bytes."""
        key = f"{battery} {name}"
        if key in self.known and (self.known[key]["failed"] or self.known[key]["bytes"] >= limit):
            return self.known[key]
        cost = cost_of([self.program, "test", f"stdin{bits}", "-b", battery, "--threads", 1,
                        "--max-bytes", limit, "--json", "-"], feeder)
        if cost.status not in (0, 1):
            raise SystemExit(f"{name} could not be tested. Try: {' '.join(feeder)}")
        result = json.loads(cost.output)
        worst = min((row for row in result["results"] if row.get("log10_p") is not None),
                    key=lambda row: row["log10_p"])
        trial = {"failed": cost.status == 1, "bytes": result["checkpoints"][-1]["bytes"],
                 "seconds": cost.cpu, "statistic": worst["id"], "log10_p": worst["log10_p"]}
        print(f"{key:34} {result['verdict']:8} 2^{trial['bytes'].bit_length() - 1} bytes "
              f"{cost.cpu:6.2f} s  {worst['id']}, log10 p = {worst['log10_p']:.0f}", flush=True)
        self.keep(key, trial)
        return trial

    def keep(self, key: str, trial: Trial) -> None:
        self.known[key] = trial
        self.path.write_text(json.dumps(self.known))
