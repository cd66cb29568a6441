"""One run. The battery has threads of its own, and the caller's thread serves it.

So the user's code runs on the user's thread, and its exceptions, like Ctrl-C, are ordinary ones.
"""

from __future__ import annotations

import contextlib
import os
import select
import time
from collections.abc import Callable

from . import _native
from ._exit import OPEN_JOBS
from ._flags import Flags, native_text
from ._progress import Progress
from ._results import Result
from ._sources import BitGenerator, Input, Source

_TICK_SECONDS = 0.1


class Run(contextlib.AbstractContextManager["Run"]):
    def __init__(self, source: Source, flags: Flags, name: str | None) -> None:
        self._source = source
        self._report = ""
        with contextlib.ExitStack() as cleanup:
            self._news, news_writer = os.pipe()
            for end in (self._news, news_writer):
                cleanup.callback(os.close, end)
                os.set_blocking(end, False)
            self._poll = select.poll()
            self._poll.register(self._news, select.POLLIN)
            if isinstance(source, Input):
                flags = {**source.implied_flags, **flags}
            self._job = _native.Job({flag: [*map(native_text, values)]
                                     for flag, values in flags.items()}, news_writer)
            self._use_source(native_text(name or source.name))
            cleanup.callback(OPEN_JOBS.remove, self._job)
            cleanup.callback(self._release)
            OPEN_JOBS.add(self._job)
            self._cleanup = cleanup.pop_all()

    def __exit__(self, *exception: object) -> None:
        self._cleanup.close()

    def open(self, is_contender: bool) -> None:
        """Raises Error for all that is wrong with the request."""
        self._job.start_opening(is_contender)
        self._serve(lambda: None)

    def run(self, on_progress: Callable[[Progress], object] | None,
            on_checkpoint: Callable[[Result], object] | None) -> Result:
        """A KeyboardInterrupt has the results so far, if there are any, as its `result`."""
        def tick() -> None:
            if on_progress:
                done, total, seconds, check = self._job.progress()
                on_progress(Progress(done, total, seconds, check.decode(errors="replace")))
            if on_checkpoint and self._take_report():
                on_checkpoint(Result(self._report))

        # NumPy asks for this lock whenever a generator is used without the GIL.
        with (self._source.generator.lock if isinstance(self._source, BitGenerator)
              else contextlib.nullcontext()):
            try:
                self._job.start_running(on_checkpoint is not None)
                self._serve(tick)
            except KeyboardInterrupt as interrupt:
                self._stop()
                if self._take_report() or self._report:
                    setattr(interrupt, "result", Result(self._report))
                raise
            finally:
                self._stop()
        self._take_report()
        return Result(self._report)

    def _take_report(self) -> bool:
        report = self._job.take_report().decode()
        self._report = report or self._report
        return bool(report)

    def _use_source(self, name: bytes) -> None:
        source = self._source
        if isinstance(source, BitGenerator):
            self._job.use_capsule(source.generator.capsule, source.bits, source.joins_words, name)
        elif not isinstance(source, Input):
            self._job.use_spec(native_text(source.name))
        elif source.memory is not None:
            self._job.use_memory(source, name, source.header, source.memory)
        else:
            self._job.use_feed(source, name)

    def _wait_for_news(self) -> None:
        if self._poll.poll(1000 * _TICK_SECONDS):
            with contextlib.suppress(BlockingIOError):
                os.read(self._news, 4096)

    def _serve(self, tick: Callable[[], None]) -> None:
        due = time.monotonic() + _TICK_SECONDS
        while self._job.is_busy():
            if isinstance(self._source, Input) and self._job.wants_piece():
                self._job.put_piece(next(self._source.pieces, b""))
            else:
                self._wait_for_news()
            if time.monotonic() >= due:
                tick()
                due = time.monotonic() + _TICK_SECONDS
        self._job.finish()

    def _stop(self) -> None:
        """Not even a second Ctrl-C may leave the job reading memory that is about to be freed."""
        try:
            self._job.cancel()
            # close() keeps the GIL, which a bit generator made of Python callbacks would wait for.
            while self._job.is_busy():
                with contextlib.suppress(KeyboardInterrupt):
                    self._wait_for_news()
        finally:
            self._job.close()

    def _release(self) -> None:
        self._stop()
        # A traceback can keep this object for long, and a bytearray cannot grow while it is viewed.
        if isinstance(self._source, Input) and self._source.memory is not None:
            self._source.memory.release()
