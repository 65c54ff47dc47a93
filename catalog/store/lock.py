"""One writer at a time. The system frees the lock when its process ends, however that happens."""

import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from filelock import FileLock, Timeout

from catalog.errors import BusyError


@contextmanager
def writer_lock(home: Path, purpose: str, timeout: float) -> Iterator[None]:
    home.mkdir(parents=True, exist_ok=True)
    lock, holder = FileLock(home / "writer.lock"), home / "writer.txt"
    try:
        lock.acquire(timeout=timeout)
    except Timeout:
        who = "another writer"
        with suppress(OSError):
            who = holder.read_text(encoding="utf-8") or who
        raise BusyError(f"The catalogue is locked by {who}. Try again when it ends.") from None
    try:
        with suppress(OSError):  # On a full disk, the work itself reports the fault.
            holder.write_text(
                f"{purpose} (process {os.getpid()} on {socket.gethostname()}, "
                f"since {datetime.now():%Y-%m-%d %H:%M:%S})",
                encoding="utf-8",
            )
        yield
    finally:
        lock.release()
