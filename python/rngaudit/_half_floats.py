"""float16, whose rounding is so coarse that the tests would take it for a flaw.

A float16 stands for all the reals that round to it. So each is replaced by a point drawn evenly
from that interval, which gives back a uniform law exactly, and a smooth one nearly. Rounding
keeps the sign, so 0 and -0 have half an interval each. The least and the greatest value may be the
ends of the law, and move only inwards.
"""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from typing import Any

from ._arrays import slices

STEPS = 2048.0  # The finest even grid on [0, 1) that float16 holds.


def needs_spreading(values: Any, has_dist: bool) -> bool:
    """False for values that were made on an even grid, and so were not rounded."""
    numpy = importlib.import_module("numpy")
    scaled = next(slices(values)).astype("f8") * (1 if has_dist else STEPS)
    return bool((numpy.isfinite(scaled) & (scaled != numpy.floor(scaled))).any())


def spread(values: Any, onto_grid: bool) -> Iterator[Any]:
    numpy = importlib.import_module("numpy")
    draws = numpy.random.Generator(numpy.random.Philox(key=int.from_bytes(b"float16", "big")))
    least, greatest = values.min(), values.max()
    infinity = numpy.float16("inf")
    for halves in slices(values):
        reals = halves.astype("f8")
        with numpy.errstate(all="ignore"):
            low = (reals + numpy.nextafter(halves, -infinity)) / 2
            high = (reals + numpy.nextafter(halves, infinity)) / 2
            is_negative = numpy.signbit(halves)
            low = numpy.where((halves == least) | ((halves == 0) & ~is_negative), reals, low)
            high = numpy.where((halves == greatest) | ((halves == 0) & is_negative), reals, high)
            moved = low + (high - low) * draws.random(len(reals))
        reals = numpy.where(numpy.isfinite(moved), moved, reals)
        yield numpy.floor(reals * STEPS) / STEPS if onto_grid else reals
