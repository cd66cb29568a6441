"""A callable as an endless iterator of what it returns."""

from __future__ import annotations

import inspect
import numbers
import re
from collections.abc import Callable, Iterator, Sized
from functools import partial
from typing import Any

# What a callable that takes a count is asked for.
BATCH_VALUES = 16384
# A file's `read` gives nothing for ever once it has ended, and a sampler that rejects now and then.
_MOST_EMPTY_RESULTS = 1000


def name_of(function: object) -> str:
    while isinstance(function, partial):
        function = function.func
    return f"{getattr(function, '__name__', type(function).__name__)}()"


def _parameters(function: Callable[..., Any]) -> tuple[int, bool]:
    """How many arguments it requires, and whether it takes size=None as NumPy's samplers do."""
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):
        # Compiled functions often state their signature only in the first line of their text.
        stated = re.match(r"\s*\w+\(([^()\[\]]*)\)", function.__doc__ or "")
        if isinstance(function, partial) or not stated:
            return 0, False
        words = [word.strip() for word in stated[1].split(",")]
        return sum(word.isidentifier() for word in words), "size=None" in words
    required = sum(each.default is each.empty and each.kind <= each.POSITIONAL_OR_KEYWORD
                   for each in parameters.values())
    size = parameters.get("size")
    return required, size is not None and size.default is None and size.kind != size.POSITIONAL_ONLY


def _results(function: Callable[[], Any], first: Any) -> Iterator[Any]:
    yield first
    while True:
        yield function()


def _until_dry(results: Iterator[Any]) -> Iterator[Any]:
    empty = 0
    for result in results:
        empty = empty + 1 if _is_sized(result) and len(result) == 0 else 0
        if empty > _MOST_EMPTY_RESULTS:
            return
        yield result


def _is_sized(result: object) -> bool:
    return isinstance(result, Sized) and getattr(result, "shape", None) != ()


def calls(function: Callable[..., Any]) -> tuple[Iterator[Any], bool]:
    """The items, and whether they may end, as those of a generator function do."""
    name = name_of(function)
    required, takes_size = _parameters(function)
    if required > 1 or (required and takes_size):
        raise TypeError(f"{name} needs arguments. Supply them with a lambda or functools.partial.")
    if required or takes_size:
        function = (partial(function, BATCH_VALUES) if required
                    else partial(function, size=BATCH_VALUES))
    first = function()
    if required and isinstance(first, numbers.Number):
        raise TypeError(f"{name} was asked for {BATCH_VALUES} values, and gave one. If its "
                        "argument is no count, supply it with a lambda.")
    if isinstance(first, Iterator):
        return first, True
    results = _results(function, first)
    return _until_dry(results) if _is_sized(first) else results, False
