"""`collisions` beside each generator's own speed, and beside SmokeRand's test.

    collisions.py RNGAUDIT SMOKERAND [MEMORY [MAX_BYTES]]

SMOKERAND is a built checkout. A generator's own speed is that of a loop which only fills a buffer
in the nearest cache. Ours is that of the second half of a run on one thread, when the table's pages
have been claimed: a whole run's CPU time, less that of a run half as long.
"""

import pathlib
import re
import subprocess
import sys
import tempfile

from measure import cost_of, on_one_core
from trials import size_of

ENGINES = """
#include <cstdint>
struct splitmix64 {
  std::uint64_t state = 1;
  std::uint64_t operator()() {
    std::uint64_t z = state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
  }
};
struct sfc64 {
  std::uint64_t a = 0x9e3779b97f4a7c15, b = 0xbf58476d1ce4e5b9, c = 0x94d049bb133111eb, count = 1;
  std::uint64_t operator()() {
    const std::uint64_t sum = a + b + count++;
    a = b ^ b >> 11;
    b = c + (c << 3);
    c = (c << 24 | c >> 40) + sum;
    return sum;
  }
};
"""
LOOP = """
#include "engines.hpp"
int main() {
  ENGINE engine;
  std::uint64_t values[2048];
  for (int turn = 0; turn < 1 << 18; ++turn) {
    for (std::uint64_t& value : values) value = engine();
    asm volatile("" : : "r"(values) : "memory");
  }
}
"""
LOOP_GIB = 4


def speeds(loop: pathlib.Path, run: list, size: int) -> tuple[float, float]:
    """The generator's own, and ours, in GiB/s."""
    own, half, whole = on_one_core([[loop], [*run, size // 2], [*run, size]], rounds=2)
    return LOOP_GIB / own.cpu, size / 2**31 / (whole.cpu - half.cpu)


def smokerand_speed(checkout: pathlib.Path, engine: str) -> float:
    """While it fills its array, and so without its sort. Its clock counts whole seconds."""
    cost = cost_of(["stdbuf", "-o0", checkout / "bin/smokerand", "coll64dec",
                    checkout / f"bin/generators/{engine}.so"], cap=8)
    return min(map(float, re.findall(r"([\d.]+) GiB/s", cost.output)[-8:]))


def main(program: str, smokerand: str, memory: str = "1G", size: str = "16G") -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        (folder / "engines.hpp").write_text(ENGINES)
        (folder / "loop.cpp").write_text(LOOP)
        for engine, plugin in (("splitmix64", "splitmix"), ("sfc64", "sfc64")):
            subprocess.run(["c++", "-O3", f"-DENGINE={engine}", "loop.cpp", "-o", "loop"],
                           cwd=folder, check=True)
            theirs = smokerand_speed(pathlib.Path(smokerand), plugin)
            for kind, source in (("built in", engine), ("header", f"{name}/engines.hpp:{engine}")):
                run = [program, "test", source, "-b", "collisions", "--memory", memory,
                       "--threads", 1, "--max-bytes"]
                own, ours = speeds(folder / "loop", run, size_of(size))
                print(f"{engine:10} {kind:8} {ours:5.2f} GiB/s: {ours / own:.2f} of its own "
                      f"{own:.2f}, {ours / theirs:.2f} of SmokeRand's {theirs:.2f}", flush=True)


if __name__ == "__main__":
    if not 3 <= len(sys.argv) <= 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
