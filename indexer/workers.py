"""An ordered map over worker processes, which start only when there is enough to do.

Each worker has a pipe of its own, so its death is an end of file. ProcessPoolExecutor shares one
among them, and waits for ever if a worker dies while it answers or while another starts.
"""

import ctypes
import gc
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain, islice
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Self, TypeVar, cast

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


def return_freed_memory() -> None:
    """Linux's allocator keeps what is freed. In a load, that would be a tenth of the memory."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def defer_to_parent() -> None:
    """In a child process: yield the processor, and end when the parent does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent handles Ctrl-C.
    if hasattr(os, "nice"):
        os.nice(5)  # The index's writer, which all wait for, and a running server come first.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _serve(pipe: Connection) -> None:
    defer_to_parent()
    collect_seldom()
    try:
        while True:
            pipe.send(_outcome(*pipe.recv()))
    except (EOFError, OSError):
        os._exit(1)


def _outcome(work: Callable[[_Job], _Result], job: _Job) -> tuple[_Result | None, Exception | None]:
    try:
        return work(job), None
    except Exception as error:
        error.add_note(f"In a worker process:\n{traceback.format_exc()}")
        return None, error


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


class _Pool:
    def __init__(self, count: int) -> None:
        # Not fork, which would copy the engine's threads' locks and SQLite's connections.
        context = multiprocessing.get_context("spawn")
        self._threads = ThreadPoolExecutor(count, "workers")
        self._idle: SimpleQueue[Connection] = SimpleQueue()
        self._processes = []
        for _ in range(count):
            ours, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(theirs,), daemon=True)
            with theirs:
                process.start()
            self._processes.append(process)
            self._idle.put(ours)

    def submit(self, work: Callable[[_Job], _Result], job: _Job) -> Future[_Result]:
        return self._threads.submit(self._ask, work, job)

    def _ask(self, work: Callable[[_Job], _Result], job: _Job) -> _Result:
        pipe = self._idle.get()
        try:
            pipe.send((work, job))
            result, error = pipe.recv()
        except (EOFError, OSError):
            raise FicharioError(
                "A worker process died, perhaps for lack of memory. Nothing was lost: run the "
                "command again, with FICHARIO_WORKERS=1 if it happens twice."
            ) from None
        finally:
            self._idle.put(pipe)
        if error:
            raise error
        return cast(_Result, result)

    def close(self) -> None:
        for process in self._processes:
            process.kill()  # Workers write nothing, and freeing their caches would take long.
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes:
            process.join()
            self._idle.get().close()


class Workers:
    """`count` 0 means one for each core, up to four: more would only wait for the writer."""

    def __init__(self, count: int = 0) -> None:
        self._count = count or min(os.cpu_count() or 1, 4)
        self._pool: _Pool | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.dismiss()

    def dismiss(self) -> None:
        """End the processes and free their memory. More work would start others."""
        if self._pool:
            self._pool.close()
            self._pool = None

    def map(self, work: Callable[[_Job], _Result], jobs: Iterable[_Job]) -> Iterator[_Result]:
        """Results in the jobs' order. Jobs are taken only a few ahead, to bound memory."""
        jobs = iter(jobs)
        first = list(islice(jobs, _FEW_JOBS))
        if self._count == 1 or len(first) < _FEW_JOBS:
            yield from map(work, chain(first, jobs))
            return
        self._pool = self._pool or _Pool(self._count)
        running: deque[Future[_Result]] = deque()
        for job in chain(first, jobs):
            running.append(self._pool.submit(work, job))
            if len(running) > 3 * self._count:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
