"""What a callable or an iterable gives, as the bytes of a pipe.

The first item decides the form. Bytes pass as they are, reals and arrays become a run of .npy
arrays, and all else becomes lines of text: only text holds integers of any sign and size. An item
is encoded before the next is drawn, since a generator may hand out one buffer again and again.
"""

from __future__ import annotations

import array
import collections
import decimal
import enum
import importlib
import numbers
import operator
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, dropwhile, islice
from typing import Any, NamedTuple

from . import _arrays
from ._error import Error, UnfitValue
from ._flags import Flags, is_bool

_PIECE_BYTES = 1 << 16
_PIECE_SECONDS = 0.05
_PEEKED_NUMBERS = 64
_PEEKED_WORDS = 128
_MOST_DRAWN = 1 << 16


class Encoded(NamedTuple):
    pieces: Iterator[bytes]  # None of them is empty.
    value_type: str = ""  # Empty if the user could have meant the bytes as a file.
    implied_flags: Flags = {}  # What keeps the reader of text from guessing.


def _in_pieces(items: Iterator[Any], encode: Callable[[Iterator[Any]], bytes]) -> Iterator[bytes]:
    """A piece is large enough to be worth handing over, and quick enough to keep a run lively."""
    count = 1
    for first in items:
        start = time.monotonic()
        piece = encode(chain([first], islice(items, count - 1)))
        if len(piece) < _PIECE_BYTES and time.monotonic() - start < _PIECE_SECONDS:
            count = min(2 * count, _PIECE_BYTES)
        if piece:
            yield piece


def wants_text(flags: Flags) -> bool:
    return flags.get("--as", ["auto"])[0] not in ("auto", "values")


def may_be_drawn(rows: Sequence[Sequence[Any]]) -> bool:
    """Whether rows look like shuffles or draws without replacement, which only text can show."""
    return bool(rows) and all(
        len(row) > 1 and all(isinstance(cell, numbers.Integral) for cell in row)
        and len(set(row)) == len(row) and int(max(row)) - int(min(row)) < _MOST_DRAWN
        for row in rows)


def is_drawn_matrix(values: Any) -> bool:
    """The same for a NumPy array, whose narrow rows must be followed far to meet a repeat."""
    if not (values.ndim == 2 and values.dtype.kind in "iu" and values.shape[1] < _MOST_DRAWN
            and may_be_drawn(values[:16].tolist())):
        return False
    numpy = importlib.import_module("numpy")
    rows = numpy.sort(values[:(1 << 22) // values.shape[1]], axis=1)
    span = int(rows.max()) - int(rows.min()) + 1
    chance_of_repeat = 1 - numpy.prod(1 - numpy.arange(rows.shape[1]) / span)
    repeating = (rows[:, 1:] == rows[:, :-1]).any(axis=1).mean()
    # Far fewer repeats than independent values have are a flaw of the draws.
    return bool(repeating <= chance_of_repeat / 2)


def _is_number(item: object) -> bool:
    return isinstance(item, (numbers.Real, decimal.Decimal)) or is_bool(item)


def _is_word(item: object) -> bool:
    return isinstance(item, (str, uuid.UUID)) or (isinstance(item, enum.Enum)
                                                  and not _is_number(item))


def _plain(item: Any) -> Any:
    """An array of no dimensions stands for its value."""
    return item.item() if getattr(item, "shape", None) == () and not _is_number(item) else item


def _cell(item: Any) -> str:
    item = _plain(item)
    if isinstance(item, numbers.Integral):
        return str(operator.index(item))
    if _is_number(item):
        return str(int(item) if is_bool(item) else item if isinstance(item, decimal.Decimal)
                   else float(item))
    if _is_word(item):
        return item.name if isinstance(item, enum.Enum) else str(item)
    raise _stray(item, "numbers or strings")


def _row_cells(row: Any) -> list[Any]:
    if isinstance(row, (set, frozenset)):
        return sorted(row)
    if isinstance(row, Sequence) and not isinstance(row, (str, bytes)):
        return list(row)
    values = _arrays.as_array(row)
    if values is None or values.ndim == 0:
        raise _stray(row, "sequences")
    return list(values.tolist())


def _stray(item: object, expected: str) -> TypeError:
    return UnfitValue(f"the source gave {{}}, among {expected}. Make its values alike.", item)


def _text(lines: Iterable[str]) -> bytes:
    return ("\n".join(lines) + "\n").encode(errors="surrogateescape")


def _number_lines(items: Iterator[Any]) -> bytes:
    values = tuple(items)
    if set(map(type, values)) == {int}:
        return b"%d\n" * len(values) % values
    for value in values:
        if not _is_number(_plain(value)):
            raise _stray(value, "numbers")
    return _text(map(_cell, values))


def _is_blank_or_comment(line: str) -> bool:
    return line.lstrip()[:1] in ("", "#")


def _encode_words(items: Iterator[Any]) -> Encoded:
    """A text skips blank lines and comments. One that keeps coming is an outcome, and is named."""
    lines = (item if type(item) is str else _cell(item) for item in items)
    start = list(islice(lines, _PEEKED_WORDS))
    names = {}
    if not any(line.endswith("\n") for line in start):
        # Empty strings at the very end come from the end of a text.
        counts = collections.Counter(dropwhile(operator.not_, reversed(start)))
        names = {line: f"({line.strip() or 'blank'})" for line, count in counts.items()
                 if count > 2 and _is_blank_or_comment(line)}
    return Encoded(_in_pieces(chain(start, lines), lambda some: _text(
        names.get(line, line).removesuffix("\n") for line in some)))


def _row_line(row: Any) -> str:
    cells = _row_cells(row)
    if set(map(type, cells)) == {int}:
        return " ".join(map(str, cells))
    return " ".join("_".join(_cell(cell).split()) for cell in cells)


def _joined_bytes(items: Iterator[Any]) -> bytes:
    piece = bytearray()
    for item in items:
        if not _arrays.is_bytes(item):
            raise _stray(item, "bytes")
        piece += item
    return bytes(piece)


def _encode_numbers(items: Iterator[Any], flags: Flags) -> Encoded:
    start = [_plain(item) for item in islice(items, _PEEKED_NUMBERS)]
    items = chain(start, items)
    reals = [item for item in start if isinstance(item, numbers.Real)
             and not isinstance(item, numbers.Integral)]
    if not reals or wants_text(flags):
        if wants_text(flags) or any(isinstance(item, decimal.Decimal) for item in start):
            return Encoded(_in_pieces(items, _number_lines), "numbers")
        if any(isinstance(item, int) and item.bit_length() > 64 for item in start):
            raise Error("the source gave an integer wider than 64 bits. Give the bytes of each, "
                        "from its to_bytes method.")
        return Encoded(_in_pieces(items, _number_lines), "numbers",
                       {"--format": ["dec"], "--as": ["values"]})
    types = {str(getattr(item, "dtype", "")) for item in reals}
    if "float16" in types:
        raise _half_floats_in_pieces()
    kind = _arrays.ItemType("<", "f", 4 if types == {"float32"} else 8)

    def encode(some: Iterator[Any]) -> bytes:
        values = list(some)
        try:
            piece = array.array("f" if kind.size == 4 else "d", values)
        except TypeError:
            raise _stray(next(each for each in values if not _is_number(_plain(each))),
                         "numbers") from None
        return kind.header([len(piece)]) + piece.tobytes()

    return Encoded(_in_pieces(items, encode), str(kind))


def _half_floats_in_pieces() -> Error:
    return Error("float16 can be tested only as one whole array. Collect the values in one.")


def _encode_arrays(batches: Iterator[Any], kind: _arrays.ItemType) -> Encoded:
    def data_of(batch: Any) -> bytes:
        values = _arrays.as_array(batch)
        if values is None:
            raise _stray(batch, "arrays")
        view = _arrays.view_of(values)
        if view is not None and _arrays.item_type(view) == kind:
            return view.tobytes()
        numpy = importlib.import_module("numpy")
        values, code = numpy.asarray(values), f"{kind.order}{kind.kind}{kind.size}"
        if values.size and not numpy.can_cast(values.dtype, code, "equiv") and not (
                values.dtype.kind == "f" == kind.kind and values.dtype.itemsize > 8 == kind.size):
            raise _stray(values.dtype, f"arrays of {kind}")
        return bytes(values.astype(code).tobytes())

    def encode(some: Iterator[Any]) -> bytes:
        data = b"".join(map(data_of, some))
        return data and kind.header([len(data) // kind.size]) + data

    return Encoded(_in_pieces(batches, encode), str(kind))


def _encode_sequences(first: Any, items: Iterator[Any], flags: Flags) -> Encoded:
    """A sequence is a row if its bounds may matter, and otherwise just a batch of values."""
    values = _arrays.as_array(first)
    view = _arrays.view_of(values) if values is not None else None
    kind = _arrays.item_type(view) if view is not None else None
    dtype = getattr(values, "dtype", None)
    if dtype is not None and dtype.kind == "f" and kind is None:
        if dtype.itemsize == 2:
            raise _half_floats_in_pieces()
        kind = _arrays.ItemType("<", "f", 8)
    keeps_rows = wants_text(flags) or "--column" in flags
    if kind and not keeps_rows and (kind.kind in "fb" or values.shape[-1] > _MOST_DRAWN):
        return _encode_arrays(items, kind)
    cells = _row_cells(first)
    is_nested = bool(cells) and not (_is_number(_plain(cells[0])) or _is_word(cells[0]))
    if kind and not keeps_rows and not may_be_drawn(cells[:16] if is_nested else [cells]):
        return _encode_arrays(items, kind)
    if not is_nested and (keeps_rows or may_be_drawn([cells]) or any(map(_is_word, cells[:1]))):
        # Rows that turn out to be no draws are values, with no column to choose.
        is_table = keeps_rows or any(map(_is_word, cells))
        return Encoded(_in_pieces(items, lambda some: _text(map(_row_line, some))), "rows",
                       {} if is_table else {"--column": ["all"]})
    return encode_items(chain.from_iterable(map(_row_cells, items)), flags)


def encode_items(items: Iterator[Any], flags: Flags) -> Encoded:
    start = list(islice(items, 1))
    if not start:
        return Encoded(iter(()))
    first, items = _plain(start[0]), chain(start, items)
    if _arrays.is_bytes(first):
        return Encoded(_in_pieces(items, _joined_bytes))
    if _is_number(first):
        return _encode_numbers(items, flags)
    if _is_word(first):
        return _encode_words(items)
    if isinstance(first, (Sequence, set, frozenset)) or _arrays.as_array(first) is not None:
        return _encode_sequences(first, items, flags)
    raise UnfitValue("the source gave {}, which cannot be tested. It should give numbers, bytes, "
                     "strings, or arrays or lists of those.", first)
