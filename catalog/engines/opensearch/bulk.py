"""Bulk uploads, sent in the background while the caller builds more documents."""

import threading
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor

from catalog.engines.opensearch.cluster import (
    BUSY,
    Cluster,
    RefusedError,
    TimedOutError,
    cause,
    pauses,
)
from catalog.engines.opensearch.mapping import document_id
from catalog.engines.protocol import Document
from catalog.errors import EngineError

BATCH_BYTES = 4_000_000  # Hosted clusters refuse requests from 10 MB up.
_MOST_PENDING = 4
_MOST_TIME_OUTS = 3


class Uploader:
    """With one thread, changes to a key reach the index in the order given."""

    def __init__(self, cluster: Cluster, alias: str, threads: int) -> None:
        self._cluster = cluster
        self._alias = alias
        # Only a key's last change is sent, so that retrying some items cannot reorder them.
        self._batch: dict[str, bytes] = {}
        self._bytes = 0
        self._pending: deque[Future[None]] = deque()
        self._threads = ThreadPoolExecutor(threads, thread_name_prefix="bulk")
        self._closed = threading.Event()

    def put(self, document: Document) -> None:
        action = b'{"index":{"_id":"%b"}}' % document_id(document.key).encode()
        self._add(document.key, b"%b\n%b\n" % (action, document.json.replace(b"\n", b" ")))

    def delete(self, key: str) -> None:
        self._add(key, b'{"delete":{"_id":"%b"}}\n' % document_id(key).encode())

    def finish(self) -> None:
        """Returns when the cluster has confirmed every change."""
        self._submit()
        self._wait(0)

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown(cancel_futures=True)

    def _add(self, key: str, lines: bytes) -> None:
        if self._bytes + len(lines) > BATCH_BYTES:
            self._submit()
        self._batch[key] = lines
        self._bytes += len(lines)

    def _submit(self) -> None:
        if self._batch:
            self._wait(_MOST_PENDING - 1)
            self._pending.append(self._threads.submit(self._upload, self._batch))
            self._batch, self._bytes = {}, 0

    def _wait(self, most: int) -> None:
        # A failed batch stays first in line, so that no later commit can pass over it.
        while self._pending and (len(self._pending) > most or self._pending[0].done()):
            self._pending[0].result()
            self._pending.popleft()

    def _upload(self, batch: dict[str, bytes]) -> None:
        waits = pauses()
        time_outs = 0
        while True:
            try:
                self._send(batch)
                return
            except (RefusedError, TimedOutError) as error:
                time_outs += isinstance(error, TimedOutError)
                lasting = isinstance(error, RefusedError) and error.status not in BUSY
                pause = next(waits, None)
                if lasting or time_outs == _MOST_TIME_OUTS or not pause or self._closed.wait(pause):
                    raise

    def _send(self, batch: dict[str, bytes]) -> None:
        """Removes from the batch what the cluster accepts, and raises if anything is left."""
        items = self._cluster.write_once(
            "POST",
            f"/{self._alias}/_bulk",
            b"".join(batch.values()),
            # Otherwise an index that was removed meanwhile would be made anew, with no mapping.
            require_alias="true",
            filter_path="items.*.status,items.*.error",
        ).get("items", ())
        if len(items) != len(batch):
            raise EngineError(f"OpenSearch confirmed {len(items)} of {len(batch)} documents.")
        busy = None
        for key, item in zip(list(batch), items, strict=True):
            (outcome,) = item.values()
            if "error" not in outcome:
                del batch[key]
                continue
            problem = f"OpenSearch refused the document {key[:200]!r} ({cause(outcome['error'])})."
            if outcome["status"] not in BUSY:
                raise EngineError(problem)
            busy = RefusedError(problem, outcome["status"])
        if busy:
            raise busy
