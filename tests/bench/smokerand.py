"""`standard` on each generator that SmokeRand's table shows failing `brief` or `default`, or
failing PractRand within 16 GiB.

    smokerand.py RNGAUDIT SMOKERAND TRIALS.json [MAX_BYTES]

SMOKERAND is a built checkout. Trials are kept in TRIALS.json, and not repeated.
"""

import pathlib
import re
import sys
from collections.abc import Iterator

from trials import Trials, size_of

# Rows whose plugin and parameter cannot be told from their name.
PLUGINS = {"hicg64_u32": ("hicg64", None), "lcg128_full": ("lcg128", "x128u64"),
           "lcg128_u32_full": ("lcg128", "x128u32"), "mt19937_64_full": ("mt19937_64", "full"),
           "stormdrop_old": ("stormdrop", "old")}


def flawed_rows(checkout: pathlib.Path) -> Iterator[tuple[str, int]]:
    for line in (checkout / "docs/results.md").read_text().splitlines():
        cells = [cell.strip() for cell in line.split("|")]
        if len(cells) < 11 or not re.fullmatch(r"u\d\d", cells[1]):
            continue
        size = re.match(r"(\d+)[\d.-]* *([KMG])iB", cells[10])
        is_early = size and size_of(size[1] + size[2]) <= size_of("16G")
        if is_early or re.search("[1-9]", cells[3] + cells[4]):
            yield cells[0], 64 if cells[1] == "u64" else 32


def feeder_of(checkout: pathlib.Path, name: str) -> list[str] | None:
    plugin, *rest = re.split(r"[\[\]:=]", name.rstrip("]"))
    plugin, parameter = PLUGINS.get(name, (plugin, rest[-1].replace("/", "_") if rest else None))
    path = checkout / f"bin/generators/{plugin}.so"
    if not path.exists():
        return None
    return [str(checkout / "bin/smokerand"), "stdout", str(path), "--seed=1",
            *([f"--param={parameter}"] if parameter else [])]


def main(program: str, folder: str, path: str, limit: str = "16G") -> None:
    checkout, trials = pathlib.Path(folder), Trials(program, pathlib.Path(path))
    rows = dict(flawed_rows(checkout))
    feeders = {name: feeder for name in rows if (feeder := feeder_of(checkout, name))}
    missed = [name for name, feeder in feeders.items()
              if not trials.run("standard", name, feeder, rows[name], size_of(limit))["failed"]]
    print(f"standard fails {len(feeders) - len(missed)} of {len(feeders)}. Missed: {missed}")
    print(f"No plugin: {sorted(set(rows) - set(feeders))}")


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    main(*sys.argv[1:])
