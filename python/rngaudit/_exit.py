"""The run of a daemon thread must not outlive the libraries that it uses."""

from __future__ import annotations

import atexit
import threading
import time

from . import _native


class OpenJobs:
    """Closes them when Python exits."""

    def __init__(self) -> None:
        self._jobs: set[_native.Job] = set()
        self._closer: threading.Thread | None = None
        atexit.register(self._close_all)

    def add(self, job: _native.Job) -> None:
        # In this order, either _close_all sees the job, or its thread ends before it starts it.
        self._jobs.add(job)
        self._end_thread_if_exiting()

    def remove(self, job: _native.Job) -> None:
        self._jobs.discard(job)
        self._end_thread_if_exiting()

    def _end_thread_if_exiting(self) -> None:
        """Quietly: it must neither act on a run that was cut short, nor start the next."""
        thread = threading.current_thread()
        if thread.daemon and self._closer not in (None, thread):
            raise SystemExit

    def _close_all(self) -> None:
        self._closer = threading.current_thread()
        jobs = self._jobs.copy()
        for job in jobs:
            job.cancel()
        for job in jobs:
            # Sleeping frees the GIL, which a bit generator made of Python callbacks needs.
            while not job.close_if_idle():
                time.sleep(0.005)


OPEN_JOBS = OpenJobs()
