import contextlib
from collections.abc import Iterator


class Error(ValueError):
    """A bad option, battery or input. The message names the cause and the cure."""

    __module__ = "rngaudit"


class UnfitValue(TypeError):
    """A TypeError that quotes what a source gave, in the places of `template` that are {}."""

    def __init__(self, template: str, *values: object) -> None:
        def filled(words: list[str]) -> str:
            # Unpickling passes only the finished message, which may hold braces.
            return template.format(*words) if words else template

        super().__init__(filled([f"{value!r:.60}" for value in values]))
        self.without_values = filled([f"a value of type {type(each).__name__}" for each in values])


@contextlib.contextmanager
def hiding_values() -> Iterator[None]:
    try:
        yield
    except UnfitValue as error:
        error.args = (error.without_values,)
        raise
    except UnicodeEncodeError:
        raise Error("the source gave a string that is not valid Unicode. Give bytes.") from None
