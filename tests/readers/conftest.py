from typing import NamedTuple

import pytest

from indexer.readers import Parsed, Piece, Rejected, Skipped, parse, read_pieces
from mappings import LANGS


class Reading(NamedTuple):
    """All that came of one file."""

    pieces: list
    results: list
    skipped: list

    @property
    def records(self):
        return [each.record for each in self.results if isinstance(each, Parsed)]

    @property
    def notices(self):
        return [n.code for each in self.results if isinstance(each, Parsed) for n in each.notices]

    @property
    def rejections(self):
        return [each.reason.code for each in self.results if isinstance(each, Rejected)]

    @property
    def titles(self):
        return [record.value("245", "a") for record in self.records]


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads a path, or bytes or text saved under a name that says nothing of their form."""
    file = tmp_path_factory.mktemp("readers") / "export.dat"

    def read(content, **options):
        if isinstance(content, str | bytes):
            file.write_bytes(content.encode() if isinstance(content, str) else content)
            content = file
        items = list(read_pieces([content], **options))
        pieces = [each for each in items if isinstance(each, Piece)]
        skipped = [each.message for each in items if isinstance(each, Skipped)]
        results = [parse(each) for each in pieces]
        said = [m for r in results for m in (r.notices if isinstance(r, Parsed) else [r.reason])]
        for message in said + skipped:
            assert all(message.render(lang).isprintable() for lang in LANGS)
        return Reading(pieces, results, skipped)

    return read
