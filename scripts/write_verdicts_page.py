#!/usr/bin/env python3
"""Writes docs/verdicts.md: each built-in preset under `quick` and `standard`.

    scripts/write_verdicts_page.py RNGAUDIT

It takes about a quarter of an hour.
"""

import json
import pathlib
import subprocess
import sys
from typing import Any

PAGE = pathlib.Path(__file__).resolve().parents[1] / "docs/verdicts.md"
HEAD = """# Verdicts on the built-in engines

Each [engine](engines.md) that needs no parameters was tested from its default seed, by
`scripts/write_verdicts_page.py`. A cell gives the verdict and the data that it took. For a failure
it names the [check](checks.md) with the least p-value, and the worst
[severity](statistics.md#severity) that was found by then. A run of a slow engine was stopped after
90 seconds.

| Engine | `quick` | `standard` |
|---|---|---|
"""


def size_text(size: float) -> str:
    for unit in ("bytes", "KiB", "MiB"):
        if size < 1024:
            return f"{size:.3g} {unit}" if size < 1000 else f"{size:.0f} {unit}"
        size /= 1024
    return f"{size:.3g} GiB"


def result_of(program: str, engine: str, battery: str) -> dict[str, Any] | None:
    """None for a family that cannot run without parameters."""
    done = subprocess.run([program, "test", engine, "-b", battery, "--max-time", "90s",
                           "--threads", "1", "--json", "-"], capture_output=True, text=True)
    return None if done.returncode == 2 else json.loads(done.stdout)


def cell_of(result: dict[str, Any]) -> str:
    size = size_text(result["run"]["bytes"])
    failures = [row for row in result["results"] if row["verdict"] == "fail"]
    if not failures:
        return f"{result['verdict']}, {size}"
    severity = "major" if any(row["severity"] == "major" for row in failures) else "minor"
    worst = min(failures, key=lambda row: row["log10_p"])
    return f"**FAIL** ({severity}), {size}: `{worst['test']}`"


def main(program: str) -> None:
    listing = subprocess.check_output([program, "list", "engines"], text=True).splitlines()[1:]
    lines = []
    for engine in (line.split()[0] for line in listing if line.strip()):
        results = [result_of(program, engine, battery) for battery in ("quick", "standard")]
        if cells := [cell_of(result) for result in results if result]:
            lines.append(f"| `{engine}` | {' | '.join(cells)} |\n")
            print(lines[-1], end="", flush=True)
    PAGE.write_text(HEAD + "".join(lines))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
