"""Files, folders, pipes and archives, opened and handed to the cutter of their form."""

import bz2
import gzip
import io
import lzma
import os
import stat
import sys
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import nullcontext
from functools import partial
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import IO, Any

from indexer.readers import forms
from indexer.readers.decoding import codec_name
from indexer.readers.pieces import Limits, Piece, Skipped, UnreadableFileError, message

STANDARD_INPUT = Path("-")

_CHUNK = 2**18
_DEEPEST = 4  # A compressed file in a zip in a zip, and one to spare.
_XZ_MEMORY = 2**28  # Four times what `xz -9` needs.
_ARCHIVE_ERRORS = (EOFError, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile, zlib.error)

# Each step yields its pieces, then returns whether it met MARC at all, even an empty collection.
_Reading = Generator[Piece | Skipped, None, bool]


def read_pieces(
    paths: Sequence[Path],
    *,
    encoding: str | None = None,
    limits: Limits = Limits(),  # noqa: B008 (immutable)
    progress: Callable[[int], None] | None = None,
) -> Iterator[Piece | Skipped]:
    """Every record of these files and folders, in order. `-` is standard input.

    `progress` is told how many more bytes of `input_size(paths)` have been read.
    """
    codec = codec_name(encoding) if encoding else None
    for path in paths:
        # A mistyped last name should not wait for the files before it.
        if path != STANDARD_INPUT:
            try:
                path.stat()
            except OSError as error:
                raise _cannot_open(str(path), error) from error
    for path in paths:
        if path != STANDARD_INPUT and path.is_dir():
            found = False
            for member in _files_in(path):
                found |= yield from _File(codec, limits, progress).read(member, named=False)
        else:
            found = yield from _File(codec, limits, progress).read(path, named=True)
        if not found:
            raise UnreadableFileError(str(path), message("no_marc_inside"))


def input_size(paths: Sequence[Path]) -> int | None:
    """The bytes on disk that `read_pieces` will read, or None where that cannot be known."""
    if STANDARD_INPUT in paths:
        return None
    try:
        files = [file for path in paths for file in (_files_in(path) if path.is_dir() else [path])]
        states = [file.stat() for file in files]
    except (OSError, UnreadableFileError):
        return None
    if all(stat.S_ISREG(each.st_mode) for each in states):
        return sum(each.st_size for each in states)
    return None


def _files_in(folder: Path, seen: set[Path] | None = None) -> Iterator[Path]:
    seen = set() if seen is None else seen
    if folder.resolve() in seen:  # A link back to a folder above.
        return
    seen.add(folder.resolve())
    try:
        for path in sorted(folder.iterdir()):
            if _is_hidden(path.name):
                continue
            if path.is_dir():
                yield from _files_in(path, seen)
            elif path.is_file() or not path.exists():  # A broken link is reported, a pipe is not.
                yield path
    except OSError as error:
        raise _cannot_open(str(folder), error) from error


def _is_hidden(name: str) -> bool:
    parts = PurePosixPath(name.replace("\\", "/")).parts
    return any(part == "__MACOSX" or (part.startswith(".") and part != "..") for part in parts)


def _printable(name: str) -> str:
    return os.fsencode(name).decode("utf-8", "replace")


def _cannot_open(name: str, error: OSError) -> UnreadableFileError:
    if isinstance(error, FileNotFoundError):
        return UnreadableFileError(_printable(name), message("missing"))
    cause = error.strerror or str(error)
    return UnreadableFileError(_printable(name), message("cannot_open", cause=cause))


def _chunks(stream: IO[bytes] | io.BufferedIOBase) -> Iterator[bytes]:
    return iter(partial(stream.read, _CHUNK), b"")


class _Stream(io.RawIOBase):
    """Chunks as the file object that unpackers ask for."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(self._rest))
        buffer[:size] = self._rest[:size]
        self._rest = self._rest[size:]
        return size


def _unpack_xz(chunks: Iterator[bytes]) -> Iterator[bytes]:
    # lzma.open sets no limit on memory, and a file may ask for gigabytes.
    unpacker = None
    for data in chunks:
        while data or (unpacker and not unpacker.needs_input):
            if unpacker is None:
                if not (data := data.lstrip(b"\0")):
                    break
                unpacker = lzma.LZMADecompressor(memlimit=_XZ_MEMORY)
            if unpacked := unpacker.decompress(data, _CHUNK):
                yield unpacked
            data = b""
            if unpacker.eof:
                data, unpacker = unpacker.unused_data, None
    if unpacker:
        raise EOFError("the file ends early")


_UNPACKERS: dict[bytes, Callable[[Iterator[bytes]], Iterator[bytes]]] = {
    b"\x1f\x8b": lambda chunks: _chunks(gzip.open(io.BufferedReader(_Stream(chunks)))),  # noqa: SIM115
    b"BZh": lambda chunks: _chunks(bz2.open(io.BufferedReader(_Stream(chunks)))),  # noqa: SIM115
    b"\xfd7zXZ\0": _unpack_xz,
}


class _File:
    """One file on disk, with all that is packed in it."""

    def __init__(
        self, encoding: str | None, limits: Limits, progress: Callable[[int], None] | None
    ) -> None:
        self._encoding = encoding
        self._limits = limits
        self._progress = progress
        self._consumed = 0
        self._unpacked = [0] * (_DEEPEST + 1)

    def read(self, path: Path, *, named: bool) -> _Reading:
        piped = path == STANDARD_INPUT
        name = "standard input" if piped else _printable(str(path))
        try:
            with nullcontext(sys.stdin.buffer) if piped else path.open("rb") as stream:
                size = path.stat().st_size if not piped and path.is_file() else 0
                if size and stream.read(4) == b"PK\3\4":
                    found = yield from self._zip(name, stream, 0, on_disk=True)
                else:
                    if size:
                        stream.seek(0)
                    found = yield from self._content(name, self._counted(stream), 0, named=named)
                self._advance(size - self._consumed)
                return found
        except OSError as error:
            raise _cannot_open(name, error) from error

    def _advance(self, size: int) -> None:
        if size > 0:
            self._consumed += size
            if self._progress:
                self._progress(size)

    def _counted(self, stream: IO[bytes]) -> Iterator[bytes]:
        for chunk in _chunks(stream):
            self._advance(len(chunk))
            yield chunk

    def _limited(self, name: str, chunks: Iterable[bytes], depth: int) -> Iterator[bytes]:
        limits = self._limits
        try:
            for chunk in chunks:
                self._unpacked[depth] += len(chunk)
                in_proportion = limits.unpacked_ratio * self._consumed
                most = min(limits.unpacked_bytes, max(limits.unpacked_allowance, in_proportion))
                if self._unpacked[depth] > most:
                    raise UnreadableFileError(name, message("unpacks_too_large", limit=most))
                yield chunk
        except (*_ARCHIVE_ERRORS, OSError) as error:
            raise UnreadableFileError(name, message("bad_archive", cause=str(error))) from error

    def _content(self, name: str, chunks: Iterator[bytes], depth: int, *, named: bool) -> _Reading:
        if depth > _DEEPEST:
            raise UnreadableFileError(name, message("nested_too_deep", limit=_DEEPEST))
        head = b""
        while len(head) < _CHUNK and (chunk := next(chunks, b"")):
            head += chunk
        chunks = chain([head], chunks)
        for magic, unpack in _UNPACKERS.items():
            if head.startswith(magic):
                unpacked = self._limited(name, unpack(chunks), depth)
                return (yield from self._content(name, unpacked, depth + 1, named=named))
        if head.startswith((b"PK\3\4", b"PK\5\6")):
            # A zip's table of contents is at its end, which a pipe cannot reach.
            with tempfile.TemporaryFile() as copy:
                copy.writelines(chunks)
                return (yield from self._zip(name, copy, depth, on_disk=False))
        if head[257:262] == b"ustar":
            return (yield from self._tar(name, chunks, depth))
        pieces = forms.cut(name, head, chunks, self._encoding, self._limits.record_bytes)
        if not isinstance(pieces, Skipped):
            yield from pieces
            return True
        if named:
            raise UnreadableFileError(name, pieces.message)
        yield pieces
        return False

    def _zip(self, name: str, stream: IO[bytes], depth: int, *, on_disk: bool) -> _Reading:
        found = False
        try:
            with zipfile.ZipFile(stream) as archive:
                for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
                    if entry.filename.endswith("/") or _is_hidden(entry.filename):
                        continue
                    member = f"{name}/{entry.filename}"
                    if entry.flag_bits & 1:
                        raise UnreadableFileError(member, message("encrypted"))
                    with archive.open(entry) as content:
                        chunks = _chunks(content)
                        if on_disk:
                            chunks = self._following(chunks, stream)
                        chunks = self._limited(member, chunks, depth)
                        found |= yield from self._content(member, chunks, depth + 1, named=False)
        except (*_ARCHIVE_ERRORS, NotImplementedError, OSError, ValueError) as error:
            raise UnreadableFileError(name, message("bad_archive", cause=str(error))) from error
        return found

    def _following(self, chunks: Iterator[bytes], stream: IO[bytes]) -> Iterator[bytes]:
        """Count what zipfile takes from the disk for one member."""
        before = stream.tell()
        for chunk in chunks:
            self._advance(stream.tell() - before)
            before = stream.tell()
            yield chunk

    def _tar(self, name: str, chunks: Iterator[bytes], depth: int) -> _Reading:
        found = False
        try:
            with tarfile.open(fileobj=io.BufferedReader(_Stream(chunks)), mode="r|") as archive:
                for entry in archive:
                    if entry.isfile() and not _is_hidden(entry.name):
                        member = _printable(f"{name}/{entry.name}")
                        content = _chunks(archive.extractfile(entry) or io.BytesIO())
                        content = self._limited(member, content, depth)
                        found |= yield from self._content(member, content, depth + 1, named=False)
        except (*_ARCHIVE_ERRORS, ValueError) as error:
            raise UnreadableFileError(name, message("bad_archive", cause=str(error))) from error
        for _ in chunks:  # The checksum of a compressed tar comes after its last member.
            pass
        return found
