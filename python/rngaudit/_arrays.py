"""Arrays in the .npy format, which tells the native side the type of the bytes that follow."""

from __future__ import annotations

import array
import importlib
import sys
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

# Arrays that must be converted are taken so many values at a time.
SLICE_VALUES = 1 << 16

_KINDS = {**dict.fromkeys("bhilqn", "i"), **dict.fromkeys("BHILQN", "u"),
          "f": "f", "d": "f", "?": "b"}


class ItemType(NamedTuple):
    order: str  # "<" or ">".
    kind: str
    size: int

    def __str__(self) -> str:
        words = {"i": "int", "u": "uint", "f": "float"}
        return "bool" if self.kind == "b" else f"{words[self.kind]}{8 * self.size}"

    def header(self, shape: Sequence[int]) -> bytes:
        text = repr({"descr": f"{self.order}{self.kind}{self.size}", "fortran_order": False,
                     "shape": tuple(shape)}).encode() + b"\n"
        return b"\x93NUMPY\x01\x00" + len(text).to_bytes(2, "little") + text


def item_type(view: memoryview) -> ItemType | None:
    """None for a type that the native side does not read."""
    kind = _KINDS.get(view.format.lstrip("@=<>!"))
    return ItemType(">" if view.format[0] in ">!" else "<", kind, view.itemsize) if kind else None


def view_of(value: Any) -> memoryview | None:
    try:
        return memoryview(value)
    except (TypeError, ValueError):  # NumPy gives the second for dates.
        return None


def is_bytes(value: object) -> bool:
    """Whether it holds a file's bytes, as opposed to numbers that are a byte wide."""
    owner = value.obj if isinstance(value, memoryview) else value
    if not isinstance(owner, (bytes, bytearray)) and type(owner).__module__ != "mmap":
        return False
    return not isinstance(value, memoryview) or (value.format in "Bc" and value.ndim == 1)


def has_masked_values(value: object) -> bool:
    masked = sys.modules.get("numpy.ma")
    return masked is not None and bool(masked.is_masked(value))


def as_array(value: Any) -> Any:
    """A NumPy array, or a memoryview, on the memory of `value`; None if it is no array."""
    if hasattr(value, "__array__") or hasattr(value, "__array_interface__"):
        numpy = importlib.import_module("numpy")
        return value.compressed() if has_masked_values(value) else numpy.asarray(value)
    return view_of(value)


def packed(values: Sequence[Any]) -> array.array[Any] | None:
    """Python's own numbers as an array; None if there are others, or they do not fit."""
    types = set(map(type, values))
    for code in "qQ" if types <= {int, bool} else "d" if types <= {int, float} else "":
        try:
            return array.array(code, values)
        except OverflowError:
            continue
    return None


def slices(values: Any) -> Iterator[Any]:
    """The values of a NumPy array in the order of its rows."""
    for start in range(0, values.size, SLICE_VALUES):
        yield values.flat[start:start + SLICE_VALUES]
