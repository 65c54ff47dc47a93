"""Records in a file that the catalogue already has, found without loading them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from catalog.duplicates import Confidence, match_incoming
from catalog.errors import FicharioError
from catalog.marc.profiles import built_in, detect_profile
from catalog.marc.record import Record
from catalog.settings import Settings
from indexer.identity import given_id
from indexer.readers import Piece, Rejected, Skipped, parse, read_pieces
from indexer.report import Case
from indexer.review.duplicates import DuplicateGroup
from indexer.review.shelf import StoreShelf, brief, open_store, stored_brief
from indexer.workers import Workers, batches
from mappings import Lang

# Each batch is held in memory, and costs one reading of the catalogue.
_BATCH = 25_000


@dataclass
class Arrival:
    """Where an incoming record is, and the id that it gives itself, if any."""

    file: str
    number: int
    id: str


@dataclass
class IncomingGroup(DuplicateGroup):
    """The incoming record is first. The others, and the one to keep, are the catalogue's."""

    incoming: Arrival


def check_incoming(
    settings: Settings,
    paths: Sequence[Path],
    warn: Callable[[Case], None],
    least: Confidence = "likely",
    lang: Lang = "en",
) -> Iterator[IncomingGroup]:
    """A group for each record that has a match. `warn` is told of what could not be read."""
    shelf = StoreShelf(settings.home)
    with open_store(settings.home) as store, Workers(settings.workers) as workers:
        for batch in batches(_read(paths, warn), _BATCH):
            profile = built_in(detect_profile([record for *_, record in batch[:1000]]))
            labelled = [(str(at), record) for at, (*_, record) in enumerate(batch)]
            for group in match_incoming(shelf, labelled, min_confidence=least, run=workers.map):
                file, number, record = batch[int(group.ids[0])]
                arrival = Arrival(file, number, given_id(record, profile))
                records = [brief(arrival.id or f"#{number}", f"{file} #{number}", record)]
                records += [stored_brief(store, id_) for id_ in group.ids[1:]]
                shown = DuplicateGroup.of(group, records, lang)
                yield IncomingGroup(**vars(shown), incoming=arrival)


def _read(paths: Sequence[Path], warn: Callable[[Case], None]) -> Iterator[tuple[str, int, Record]]:
    read = rejected = 0
    for piece in read_pieces(paths):
        if isinstance(piece, Skipped):
            warn(Case(piece.message, file=piece.file))
        elif isinstance(parsed := parse(piece), Rejected):
            rejected += 1
            warn(_case(piece, parsed))
        else:
            read += 1
            yield piece.file, piece.number, parsed.record
    if rejected and not read:
        raise FicharioError("No record could be read, so nothing was checked.")


def _case(piece: Piece, rejected: Rejected) -> Case:
    return Case(rejected.reason, "", piece.file, piece.number, piece.position)
