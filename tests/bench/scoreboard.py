"""The weak generators that PractRand fails, under `quick` and `standard`.

    scoreboard.py RNGAUDIT PRACTRAND_TOOLS TRIALS.json [MAX_BYTES]

PRACTRAND_TOOLS holds a built RNG_output and RNG_test. It rewrites the scoreboard's section of
docs/benchmarks.md, and its plot. Trials are kept in TRIALS.json and not repeated, so a first run
with a small MAX_BYTES can be taken further. A whole run takes about an hour.
"""

import dataclasses
import math
import pathlib
import re
import sys
import textwrap

from measure import cost_of, on_one_core
from scoreboard_plot import plot_found
from trials import Trial, Trials, size_of

HERE = pathlib.Path(__file__).resolve().parent
DOCS = HERE.parents[1] / "docs"
BUDGET = size_of("16G")
SPANS = {"1 s": 1, "10 s": 10, "1 min": 60, "1 hour": 3600, "4 hours": 14400}


@dataclasses.dataclass
class Row:
    name: str
    their_bytes: int
    their_seconds: float
    quick: Trial
    standard: Trial

    def is_matched(self) -> bool:
        return (self.standard["failed"] and self.standard["seconds"] <= self.their_seconds
                and self.standard["bytes"] <= max(4 * self.their_bytes, size_of("16M")))


def time_practrand(trials: Trials, tools: pathlib.Path) -> Trial:
    """Its time for next to nothing and for 16 GiB of a sound source, and ours for the same."""
    if "sound" not in trials.known:
        feeder = [trials.program, "generate", "sfc64", "--format", "raw"]
        short, long = ([tools / "RNG_test", "stdin32", "-tlmin", size, "-tlmax", size]
                       for size in ("64KB", "16GB"))
        standard = [trials.program, "test", "stdin32", "-b", "standard", "--threads", 1]
        whole, ours = on_one_core([long, standard], feeder)
        trials.keep("sound", {"start": cost_of(short, feeder).cpu, "whole": whole.cpu,
                              "ours": ours.cpu, "mebibytes": ours.mebibytes})
    return trials.known["sound"]


def run_rows(trials: Trials, tools: pathlib.Path, sound: Trial, limit: int) -> list[Row]:
    rows = []
    for line in (HERE / "scoreboard.tsv").read_text().splitlines():
        if line.startswith("#"):
            continue
        name, bits, log2_bytes = line.split("\t")
        size = 1 << int(log2_bytes)
        feeder = [str(tools / "RNG_output"), name, "inf", "1"]
        rows.append(Row(name, size,
                        sound["start"] + (sound["whole"] - sound["start"]) * size / BUDGET,
                        trials.run("quick", name, feeder, int(bits), size_of("256M")),
                        trials.run("standard", name, feeder, int(bits), limit)))
    return rows


def seconds_to_fail(trials: list[Trial]) -> list[float]:
    return [trial["seconds"] if trial["failed"] else math.inf for trial in trials]


def table(header: list[str], lines: list[list[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, line)) + " |"
                     for line in (header, ["---"] * len(header), *lines))


def section(rows: list[Row], times: dict[str, list[float]], sound: Trial) -> str:
    found = table(["Generators failed, each within", *SPANS],
                  [[name, *(sum(each <= span for each in seconds) for span in SPANS.values())]
                   for name, seconds in times.items()])
    halves = table(["Rows of the list", "Generators", "`quick` fails", "`standard` fails"],
                   [[name, len(part), sum(row.quick["failed"] for row in part),
                     sum(row.standard["failed"] for row in part)]
                    for name, part in (("Odd", rows[0::2]), ("Even", rows[1::2]), ("All", rows))])
    early = [row for row in rows if row.their_bytes <= BUDGET]
    late = ", ".join(f"`{row.name}`" for row in early if not row.is_matched())
    matched = (f"PractRand fails {len(early)} of them within 16 GiB. `standard` fails "
               f"{sum(row.standard['failed'] for row in early)} of those, and "
               f"{sum(map(Row.is_matched, early))} both in no more CPU time and on at most four "
               "times the bytes, or 16 MiB." + (f" It needs more for {late}." if late else ""))
    speed = (f"On 16 GiB of sound 32-bit words from a pipe, `standard` takes {sound['ours']:.0f} s "
             f"and {sound['mebibytes']:.0f} MiB. That is {sound['ours'] / sound['whole']:.2f} of "
             f"PractRand's {sound['whole']:.0f} s. Its costly checks read only a "
             "[share](batteries.md) of those bytes.")
    passed = [row for row in rows if not row.standard["failed"]]
    misses = table(["`standard` passes", "When run to"],
                   [[", ".join(f"`{row.name}`" for row in passed if row.standard["bytes"] == size),
                     f"{size / size_of('1G'):g} GiB"]
                    for size in sorted({row.standard["bytes"] for row in passed}, reverse=True)])
    sentences = [textwrap.fill(text, 100) for text in (matched, speed)]
    return "\n\n".join([found, halves, *sentences, misses])


def main(program: str, folder: str, path: str, limit: str = "16G") -> None:
    tools, trials = pathlib.Path(folder), Trials(program, pathlib.Path(path))
    sound = time_practrand(trials, tools)
    rows = run_rows(trials, tools, sound, size_of(limit))
    times = {"`standard`": seconds_to_fail([row.standard for row in rows]),
             "`quick`": seconds_to_fail([row.quick for row in rows]),
             "PractRand": [row.their_seconds for row in rows]}
    (DOCS / "images/scoreboard.svg").write_text(plot_found(times))
    page = DOCS / "benchmarks.md"
    page.write_text(re.sub(r"(?s)(<!-- scoreboard.py -->\n).*(\n<!-- end -->)",
                           lambda old: old[1] + section(rows, times, sound) + old[2],
                           page.read_text()))


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    main(*sys.argv[1:])
