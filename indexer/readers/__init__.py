"""Catalogue exports to records, in two steps so that the second can run in other processes.

`read_pieces` only cuts files into the bytes of each record; `parse` makes a record of them.
"""

from indexer.readers.files import input_size, read_pieces
from indexer.readers.forms import parse, rejects_bytes, rejects_suffix
from indexer.readers.pieces import Limits, Parsed, Piece, Rejected, Skipped, UnreadableFileError

__all__ = [
    "Limits",
    "Parsed",
    "Piece",
    "Rejected",
    "Skipped",
    "UnreadableFileError",
    "input_size",
    "parse",
    "read_pieces",
    "rejects_bytes",
    "rejects_suffix",
]
