"""The functions that run a battery."""

from __future__ import annotations

import contextlib
import inspect
import os
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Union

from . import _native
from ._error import Error, hiding_values
from ._flags import Flags, describe_keywords, native_text, read_keywords, refuse_flags
from ._progress import Progress, ProgressLine, is_watched
from ._results import Comparison, Path, Report, Result, load
from ._run import Run
from ._sources import open_object, spec_of

ProgressChoice = Union[bool, Callable[[Progress], object], None]

_OWN_KEYWORDS = ("name", "progress", "verbose", "json", "html", "junit", "markdown")


class _ReportFiles:
    """The reports that keywords ask for. Their paths are checked before any work is done."""

    def __init__(self, sources: Iterable[object], flags: Flags, **paths: Path | None) -> None:
        self.paths = {form: path for form, path in paths.items() if path is not None}
        if len({os.path.realpath(path) for path in self.paths.values()}) < len(self.paths):
            raise Error("two reports would be written to one file. Give each its own path.")
        inputs = [spec_of(source) or _file_behind(source) for source in sources]
        inputs += flags.get("--battery", []) + flags.get("--baseline", [])
        for path in self.paths.values():
            _native.require_report_path(native_text(path), [*map(native_text, inputs)])

    def write(self, report: Report) -> None:
        """One that fails does not cost the others."""
        with contextlib.ExitStack() as writes:
            for form, path in self.paths.items():
                writes.callback(report.save, path, form)

    def refresh(self, report: Report) -> None:
        # A disk that is full for a moment must not end days of testing.
        for form, path in self.paths.items():
            if os.fspath(path) != "-" and (os.path.isfile(path) or not os.path.exists(path)):
                with contextlib.suppress(Error):
                    report.save(path, form)


def _file_behind(source: object) -> str:
    """The file of an open file or of a memory-mapped array; "" for any other object."""
    path = getattr(source, "filename", None) or getattr(source, "name", None)
    return os.fsdecode(path) if isinstance(path, (str, os.PathLike)) else ""


@contextlib.contextmanager
def _progress_hook(progress: ProgressChoice) -> Iterator[Callable[[Progress], object] | None]:
    if callable(progress):
        yield progress
    elif progress or (progress is None and is_watched()):
        line = ProgressLine()
        try:
            yield line
        finally:
            line.erase()
    else:
        yield None


def test(source: object, battery: Path | None = None, *, baseline: Path | Result | None = None,
         name: str | None = None, progress: ProgressChoice = None, verbose: bool = False,
         json: Path | None = None, html: Path | None = None, junit: Path | None = None,
         markdown: Path | None = None, **keywords: Any) -> Result:
    """Runs a battery on `source`, as the command `rngaudit test` does.

    `source` is a NumPy Generator, BitGenerator or RandomState, a random.Random, an array, a list,
    bytes, an open file, a callable, an iterable, a path, or a string that the command takes as its
    SOURCE. A generator is tested from its present state, which the run advances.

    `name` stands for the source in the reports. `progress` is True, False, or a function that
    takes a Progress; by default a line is shown in a terminal or a notebook. `json`, `html`,
    `junit` and `markdown` are paths to write reports to.

    Raises Error if the run cannot start. An exception in the source's own code comes through as it
    is. After Ctrl-C, the KeyboardInterrupt has the results so far as its `result`.

    The other keywords are the command's flags:

    """
    flags = read_keywords({"battery": battery, **keywords}, _OWN_KEYWORDS)
    with contextlib.ExitStack() as cleanup:
        if "--no-sample" in flags:
            cleanup.enter_context(hiding_values())
        if isinstance(baseline, Result):
            saved = os.path.join(cleanup.enter_context(tempfile.TemporaryDirectory()), "old.json")
            baseline.save(saved)
            baseline = saved
        flags.update(read_keywords({"baseline": baseline}))
        reports = _ReportFiles([source], flags, json=json, html=html, junit=junit,
                               markdown=markdown)
        run = cleanup.enter_context(Run(open_object(source, flags), flags, name))
        run.open(is_contender=False)
        try:
            result = run.run(cleanup.enter_context(_progress_hook(progress)),
                             reports.refresh if reports.paths else None)
        except KeyboardInterrupt as interrupt:
            if (so_far := getattr(interrupt, "result", None)) is not None:
                reports.refresh(so_far)
            raise
    result = result if name is None else result.renamed(name)
    result.verbose = verbose
    reports.write(result)
    return result


if test.__doc__:
    test.__doc__ = f"{inspect.cleandoc(test.__doc__)}\n\n{describe_keywords()}"
# Or pytest would collect it from any module that imports it by name.
setattr(test, "__test__", False)


def _refuse_shown_values(contenders: list[tuple[Result | Run, str]]) -> None:
    for each, saved_in in contenders:
        if isinstance(each, Result) and not each.to_dict().get("no_sample"):
            raise Error(f"the result of {saved_in} shows its values. Make that run again with "
                        "no_sample=True.")


def compare(*sources: object, battery: Path | None = None, progress: ProgressChoice = None,
            json: Path | None = None, html: Path | None = None, markdown: Path | None = None,
            **keywords: Any) -> Comparison:
    """Sets sources side by side, as the command `rngaudit compare` does.

    Each is a source as for `test`, a Result, or the path of a saved one. They may also come as one
    list, or as one dict from names to sources. The flags are keywords as for `test`, and
    apply to every source.
    """
    named: list[tuple[str | None, object]] = [(None, source) for source in sources]
    if len(sources) == 1 and isinstance(sources[0], Mapping):
        named = [(str(name), source) for name, source in sources[0].items()]
    elif len(sources) == 1 and isinstance(sources[0], (list, tuple)):
        named = [(None, source) for source in sources[0]]
    if not named:
        raise TypeError("there is nothing to compare. Give one or more sources.")
    flags = read_keywords({"battery": battery, **keywords})
    refuse_flags(flags, ("--baseline", "--same-stream"), "a comparison has no baseline")
    specs = [spec for _, source in named if (spec := spec_of(source)) is not None]
    _native.require_separate_inputs([*map(native_text, specs)])
    reports = _ReportFiles((source for _, source in named), flags, json=json, html=html,
                           markdown=markdown)
    with contextlib.ExitStack() as cleanup:
        if "--no-sample" in flags:
            cleanup.enter_context(hiding_values())
        # All are opened first, so that a mistake in the last does not cost the runs before it.
        contenders: list[tuple[Result | Run, str]] = []
        for name, source in named:
            spec = spec_of(source)
            if isinstance(source, Result):
                contenders.append((source, "an earlier run"))
            elif spec is not None and _native.is_saved_report(native_text(spec)):
                contenders.append((load(spec), spec))
            else:
                run = cleanup.enter_context(Run(open_object(source, flags), flags, name))
                run.open(is_contender=True)
                contenders.append((run, ""))
        if "--no-sample" in flags:
            _refuse_shown_values(contenders)
        hook = cleanup.enter_context(_progress_hook(progress))
        results = [each if isinstance(each, Result) else each.run(hook, None)
                   for each, _ in contenders]
    comparison = Comparison([result if name is None else result.renamed(name)
                             for result, (name, _) in zip(results, named)],
                            [saved_in for _, saved_in in contenders])
    reports.write(comparison)
    return comparison


def assert_passes(source: object, battery: Path | None = None, **keywords: Any) -> Result:
    """Raises AssertionError with the findings unless `source` passes, and returns its result.

    It takes the arguments of `test`, or a Result. An incomplete run does not pass.
    """
    __tracebackhide__ = True  # pytest then points at the caller's line.
    if isinstance(source, Result) and (battery is not None or keywords):
        raise TypeError("a Result has been tested already. Leave out the other arguments.")
    result = source if isinstance(source, Result) else test(source, battery, **keywords)
    if not result.passed:
        raise AssertionError(result.summary.strip())
    return result
