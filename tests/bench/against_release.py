"""This build beside an earlier one, on the batteries of the earlier one.

    against_release.py RNGAUDIT EARLIER [own|batteries|threads|widths]...

`own` runs each build's own `quick` and `standard`, on words and on dice.
`batteries` gives the time of each battery as a part of the earlier build's, on one thread and on
two. `threads` runs gap16 alone, and `widths` reads one file as bytes and as 64-bit words.
"""

import json
import pathlib
import random
import subprocess
import sys
import tempfile
from typing import Any

from measure import Cost, least_in_turns, on_one_core, show

SIZES = {"classic": [], "quick": [], "standard": ["--max-bytes", "2G"],
         "deep": ["--max-bytes", "512M"], "smallcrush": [], "nist": []}


def wall(cost: Cost) -> float:
    return cost.wall


def battery_file(earlier: str, name: str, folder: pathlib.Path) -> pathlib.Path:
    """The battery as the earlier build has it, so that both do the same work."""
    done = subprocess.run([earlier, "test", "sfc64", "-b", name, "--max-bytes", "8", "--json", "-"],
                          capture_output=True, text=True)
    path = folder / f"{name}.json"
    path.write_text(json.dumps(json.loads(done.stdout)["battery"]))
    return path


def batteries(program: str, earlier: str, folder: pathlib.Path) -> None:
    for name, size in SIZES.items():
        flags: list[Any] = ["test", "sfc64", "-b", battery_file(earlier, name, folder), *size]
        one, two = ([[each, *flags, "--threads", count] for each in (program, earlier)]
                    for count in (1, 2))
        now, then = on_one_core(one, rounds=1 if size else 3)
        show(f"{name}, one thread", now, f"{now.cpu / then.cpu:.2f} of its CPU time")
        now, then = least_in_turns(two, rounds=5, key=wall)
        show(f"{name}, two threads", now, f"{now.wall / then.wall:.2f} of its wall time")


def write_dice(path: pathlib.Path, throws: int) -> None:
    source = random.Random(1)
    faces, unfair = bytes(1 + byte % 6 for byte in range(256)), bytes(range(252, 256))
    with path.open("wb") as file:
        while file.tell() < throws:
            file.write(source.randbytes(1 << 24).translate(faces, unfair))


def own(program: str, earlier: str, folder: pathlib.Path) -> None:
    write_dice(folder / "dice.bin", 1 << 29)
    sources: dict[str, list[Any]] = {
        "64-bit words": ["sfc64"], "32-bit words": ["chacha20"],
        "dice": [folder / "dice.bin", "--format", "raw8", "--range", "1..6"]}
    for name, size, rounds in (("quick", "256M", 5), ("standard", "512M", 2)):
        for kind, source in sources.items():
            flags = ["test", *source, "-b", name, "--max-bytes", size, "--threads", 1]
            now, then = on_one_core([[each, *flags] for each in (program, earlier)], rounds=rounds)
            if (now.status, then.status) != (0, 0):
                sys.exit(f"{name} does not pass on {kind}")
            show(f"{name}, {kind}", now, f"{now.cpu / then.cpu:.2f} of its CPU time")


def threads(program: str, earlier: str, folder: pathlib.Path) -> None:
    path = folder / "gap16.json"
    path.write_text(json.dumps({"budget": "2G", "checks": [{"test": "gap16"}]}))
    for name, each in (("this", program), ("earlier", earlier)):
        one, two = least_in_turns([[each, "test", "sfc64", "-b", path, "--threads", count]
                                   for count in (1, 2)], rounds=3, key=wall)
        show(f"gap16 alone, {name} build, two threads", two, f"{one.wall / two.wall:.2f} times one")


def widths(program: str, earlier: str, folder: pathlib.Path) -> None:
    path = folder / "sfc64.bin"
    with path.open("wb") as file:
        subprocess.run([program, "generate", "sfc64", "-n", str(1 << 28)], stdout=file, check=True)
    for name in ("quick", "standard"):
        battery = battery_file(earlier, name, folder)
        narrow, wide = on_one_core([[program, "test", path, "--format", form, "-b", battery,
                                     "--threads", 1] for form in ("raw8", "raw64")])
        show(f"{name}, as bytes", narrow, f"{narrow.cpu / wide.cpu:.2f} of the time of words")


if __name__ == "__main__":
    BENCHMARKS = {"own": own, "batteries": batteries, "threads": threads, "widths": widths}
    if len(sys.argv) < 3 or not set(sys.argv[3:]) <= set(BENCHMARKS):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        for chosen in sys.argv[3:] or BENCHMARKS:
            BENCHMARKS[chosen](sys.argv[1], sys.argv[2], pathlib.Path(scratch))
