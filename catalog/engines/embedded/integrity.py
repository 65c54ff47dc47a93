"""Checks an index's files against their checksums, which Tantivy writes but does not read."""

import json
import struct
import zlib
from pathlib import Path

_TRAILER = struct.Struct("<II")  # The footer's length, and a magic number.
_MAGIC = 1337
_PARTS = ("idx", "pos", "term", "store", "fast", "fieldnorm")


def check_files(folder: Path, changed_after: int = 0) -> None:
    """Raise ValueError or OSError for a damaged file, among those changed after a time in ns."""
    for segment in json.loads((folder / "meta.json").read_bytes())["segments"]:
        name = segment["segment_id"].replace("-", "")
        deletes = [f"{segment['deletes']['opstamp']}.del"] if segment.get("deletes") else []
        for part in (*_PARTS, *deletes):
            path = folder / f"{name}.{part}"
            if path.stat().st_mtime_ns > changed_after and not _is_whole(path):
                raise ValueError(f"{path.name} does not match its checksum")


def _is_whole(path: Path) -> bool:
    size = path.stat().st_size - _TRAILER.size
    if size < 0:
        return False
    with path.open("rb") as file:
        file.seek(size)
        length, magic = _TRAILER.unpack(file.read())
        if magic != _MAGIC or length > size:
            return False
        left = file.seek(size - length)
        expected = json.loads(file.read(length)).get("crc")
        file.seek(0)
        checksum = 0
        while block := file.read(min(left, 1 << 20)):
            checksum = zlib.crc32(block, checksum)
            left -= len(block)
    return bool(checksum == expected)
