"""Tells what kind of source a Python object is, and how the native side is to read it."""

from __future__ import annotations

import numbers
import os
import random
import re
import sys
import types
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import Any, Union

from . import _arrays, _callables, _half_floats, _items
from ._error import Error, UnfitValue
from ._flags import FLAGS, Flags, refuse_flags

_READ_BYTES = 1 << 17


@dataclass
class Spec:
    """A SOURCE of the command line."""

    name: str


@dataclass
class BitGenerator:
    name: str
    generator: Any
    bits: int
    joins_words: bool  # Its 64 bits are two of its words of 32, the first above.


@dataclass
class Input:
    """Bytes to be read as a file's: `header` and then `memory`, or else `pieces`.

    python/native/own_input.hpp describes the last four members.
    """

    name: str
    header: bytes = b""
    memory: memoryview | None = None
    pieces: Iterator[bytes] = iter(())
    implied_flags: Flags = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # Kinds from engines/note_kinds.hpp.
    is_recording: bool = True
    word_bytes: int | None = None
    value_type: str = ""


Source = Union[Spec, BitGenerator, Input]


def spec_of(source: object) -> str | None:
    if isinstance(source, os.PathLike):
        # A path never names an engine, a command or standard input.
        return os.path.join(os.curdir, os.fsdecode(source))
    return source if isinstance(source, str) else None


def _word_bits(name: str, flags: Flags, usual: int) -> int:
    """The width to draw from a generator, which has no use for the other flags of a source."""
    refuse_flags(flags, (flag.name for flag in FLAGS.values()
                         if flag.opens_source and flag.name != "--bits"),
                 f"{name} is a generator of words, and comes seeded")
    if "--dist" in flags:
        raise Error(f"{name} gives uniform words, and dist tests a sampler. Give one of its "
                    "methods instead, such as rng.normal or rng.gauss.")
    bits = flags.get("--bits", [str(usual)])[0]
    if not bits.isdecimal() or not 1 <= int(bits) <= 64:
        raise Error(f"bits cannot be {bits}. Give a whole number from 1 to 64.")
    return int(bits)


def _numpy_generator(source: Any, flags: Flags) -> BitGenerator | None:
    numpy_random = sys.modules.get("numpy.random")
    if numpy_random is None:
        return None
    if isinstance(source, numpy_random.Generator):
        generator = source.bit_generator
    elif isinstance(source, numpy_random.RandomState):
        generator = source._bit_generator
    elif isinstance(source, numpy_random.BitGenerator):
        generator = source
    else:
        return None
    name = type(generator).__name__
    if generator is not source:
        name = f"{type(source).__name__}({name})"
    # Asked for the other width, a generator joins or splits its own words.
    bits = _word_bits(name, flags, 32 if isinstance(generator, numpy_random.MT19937) else 64)
    if bits not in (32, 64):
        raise Error(f"bits cannot be {bits} for {name}. Give 32 or 64.")
    return BitGenerator(name, generator, bits, type(generator) is numpy_random.MT19937)


def _standard_generator(source: random.Random, flags: Flags) -> Input:
    name = type(source).__name__
    # A subclass may replace random() alone, and then getrandbits() still is the Mersenne Twister.
    owner = next(each for each in type(source).__mro__
                 if "getrandbits" in vars(each) or "random" in vars(each))
    if "getrandbits" not in vars(owner):
        return _from_callable(source.random, flags, f"{name}.random()")
    bits = _word_bits(name, flags, 32)
    if bits in (32, 64) and owner in (*random.Random.__mro__, random.SystemRandom):
        pieces = (source.getrandbits(8 * size).to_bytes(size, "little")
                  for size in repeat(_READ_BYTES))
        return Input(name, pieces=pieces, is_recording=False, word_bytes=bits // 8,
                     value_type=f"getrandbits({bits})")
    words = _from_callable(lambda: source.getrandbits(bits), flags, name)
    words.implied_flags["--bits"] = [str(bits)]
    words.value_type = f"getrandbits({bits})"
    return words


def _from_items(name: str, items: Iterable[Any], flags: Flags) -> Input:
    encoded = _items.encode_items(iter(items), flags)
    return Input(name, pieces=encoded.pieces, implied_flags=dict(encoded.implied_flags),
                 value_type=encoded.value_type)


def _from_callable(function: Any, flags: Flags, name: str) -> Input:
    items, may_end = _callables.calls(function)
    source = _from_items(name, items, flags)
    source.is_recording = may_end
    return source


def _from_other_floats(name: str, values: Any, flags: Flags) -> Input:
    """float16 and long double are converted as they are read."""
    refuse_flags(flags, ["--column"], f"{name} has no columns to choose from; index it instead")
    is_half = values.dtype.itemsize == 2
    notes = [] if is_half else ["long-doubles-rounded"]
    batches = (part.astype("<f8") for part in _arrays.slices(values))
    if is_half and _half_floats.needs_spreading(values, "--dist" in flags):
        notes = ["half-floats-spread"]
        batches = (part for part in _half_floats.spread(
            values, onto_grid=not flags.keys() & {"--dist", "--range"}))
    pieces = chain([_arrays.ItemType("<", "f", 8).header([values.size])],
                   (part.tobytes() for part in batches))
    return Input(name, pieces=pieces, notes=notes, value_type=values.dtype.name)


def _from_array(values: Any, flags: Flags, type_name: str | None = None) -> Input:
    view = _arrays.view_of(values)
    kind = _arrays.item_type(view) if view is not None else None
    dtype = getattr(values, "dtype", None)
    type_name = type_name or str(kind or ("array" if dtype is None else dtype.name))
    name = f"{type_name}{list(values.shape)}"
    if 0 in values.shape:
        raise Error(f"{name} is empty. Check how it was made.")
    is_drawn = (dtype is not None and "--column" not in flags and flags.get("--as") != ["values"]
                and _items.is_drawn_matrix(values))
    if values.ndim > 0 and (is_drawn or _items.wants_text(flags)
                            or (dtype is not None and dtype.kind in "OUT")):
        return _from_items(name, values if dtype is not None else values.tolist(), flags)
    if kind is not None:
        return Input(name, kind.header(values.shape), view, value_type=str(kind))
    if dtype is not None and dtype.kind == "f":
        return _from_other_floats(name, values, flags)
    raise TypeError(f"{name} cannot be tested. Give an array of integers, booleans or reals.")


def _from_counts(counts: Mapping[object, object]) -> Input:
    if len(counts) < 2:
        raise Error(f"the {type(counts).__name__} has fewer than two outcomes. Add those that "
                    "never came, with a count of 0.")
    lines = ["outcome count"]
    for outcome, count in counts.items():
        if not isinstance(count, numbers.Integral):
            raise UnfitValue("{} has {} as its count. Give a whole number.", outcome, count)
        # Nothing in a name may pass for a delimiter or a comment.
        name = re.sub(r"(?:\s|[^\w.+\x80-\U0010ffff-])+", "_", str(outcome)) or "_"
        lines.append(f"{name} {int(count)}")
    return Input(type(counts).__name__, memory=memoryview("\n".join([*lines, ""]).encode()),
                 implied_flags={"--as": ["counts"]}, value_type="counts")


def _from_file(file: Any) -> Input:
    def pieces() -> Iterator[bytes]:
        # On a pipe, read1 does not wait for more than has come.
        read = getattr(file, "read1", file.read)
        while piece := read(_READ_BYTES):
            yield piece.encode(errors="surrogateescape") if isinstance(piece, str) else bytes(piece)

    name = getattr(file, "name", None)
    return Input(name if isinstance(name, str) else type(file).__name__, pieces=pieces())


def _open_input(source: Any, flags: Flags) -> Input:
    type_name = type(source).__name__
    if isinstance(source, random.Random):
        return _standard_generator(source, flags)
    if _arrays.is_bytes(source):
        return Input(f"{type_name}[{len(source)}]", memory=memoryview(source))
    if isinstance(source, type):
        raise TypeError(f"{source.__name__} is a class. Give an instance, made with a seed.")
    if isinstance(source, types.ModuleType):
        raise TypeError(f"{source.__name__} is a module. Give one of its functions, or a generator "
                        "such as random.Random(1) or numpy.random.default_rng(1).")
    if (values := _arrays.as_array(source)) is not None:
        if _arrays.has_masked_values(source):
            refuse_flags(flags, ["--column"], "masked values break up the columns, so index the "
                         "array instead")
        return _from_array(values, flags)
    if isinstance(source, (list, tuple)):
        if (packed := _arrays.packed(source)) is not None:
            return _from_array(memoryview(packed), flags, type_name)
        return _from_items(f"{type_name}[{len(source)}]", source, flags)
    if callable(getattr(source, "read", None)):
        return _from_file(source)
    if callable(source):
        return _from_callable(source, flags, _callables.name_of(source))
    if isinstance(source, Mapping):
        return _from_counts(source)
    if isinstance(source, Set):
        raise TypeError(f"a {type_name} keeps neither the order of values nor their repeats. Give "
                        "them as they were drawn.")
    if isinstance(source, Iterable):
        name = getattr(source, "__name__", None)
        return _from_items(f"{name}()" if name else type_name, source, flags)
    raise UnfitValue("{} cannot be tested. Give a generator, an array, a callable, an iterable, a "
                     "path or the name of an engine.", source)


def open_object(source: object, flags: Flags) -> Source:
    """It may draw the first few values, to see what they are."""
    if (spec := spec_of(source)) is not None:
        return Spec(spec)
    refuse_flags(flags, ("--seed", "--streams", "--across-seeds"),
                 "a Python object comes seeded, and cannot be started again")
    refuse_flags(flags, ("--cflags", "--seed-function", "--stall-time"),
                 "a Python object is neither compiled nor a process of its own")
    if (generator := _numpy_generator(source, flags)) is not None:
        return generator
    opened = _open_input(source, flags)
    if opened.value_type:
        refuse_flags(flags, ("--format", "--endian", "--decimal", "--member"),
                     f"{opened.name} gives numbers, with no file to read")
    return opened
