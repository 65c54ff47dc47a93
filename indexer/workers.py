"""An ordered map over worker processes, which start only when there is enough to do."""

import atexit
import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice
from typing import Self, TypeVar

from catalog.errors import FicharioError

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")

# Fewer jobs than this are done sooner than the processes would start.
_FEW_JOBS = 8


def batches(items: Iterable[_Job], size: int) -> Iterator[list[_Job]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def collect_seldom() -> None:
    """Records make no reference cycles, and looking for them among the caches is slow."""
    gc.set_threshold(200_000, 50, 50)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent handles Ctrl-C.
    if hasattr(os, "nice"):
        os.nice(5)  # The index's writer, which all wait for, and a running server come first.
    collect_seldom()
    atexit.register(os._exit, 0)  # Sooner than freeing the caches one object at a time.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


class Workers:
    """`count` 0 means one for each core, up to four: more would only wait for the writer."""

    def __init__(self, count: int = 0) -> None:
        self._count = count or min(os.cpu_count() or 1, 4)
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.dismiss()

    def dismiss(self) -> None:
        """End the processes and free their memory. More work would start others."""
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
            self._pool = None

    def map(self, work: Callable[[_Job], _Result], jobs: Iterable[_Job]) -> Iterator[_Result]:
        """Results in the jobs' order. Jobs are taken only a few ahead, to bound memory."""
        jobs = iter(jobs)
        first = list(islice(jobs, _FEW_JOBS))
        if self._count == 1 or len(first) < _FEW_JOBS:
            yield from map(work, chain(first, jobs))
            return
        # Not fork, which would copy the engine's threads' locks and SQLite's connections.
        context = multiprocessing.get_context("spawn")
        self._pool = self._pool or ProcessPoolExecutor(self._count, context, _start_worker)
        running: deque[Future[_Result]] = deque()
        try:
            for job in chain(first, jobs):
                running.append(self._pool.submit(work, job))
                if len(running) > 3 * self._count:
                    yield running.popleft().result()
            while running:
                yield running.popleft().result()
        except BrokenProcessPool:
            raise FicharioError(
                "A worker process died, perhaps for lack of memory. Nothing was lost: run the "
                "command again, with FICHARIO_WORKERS=1 if it happens twice."
            ) from None
