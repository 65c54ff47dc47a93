"""Accuracy of the duplicates report beside Gold Rush, and on the model-labelled sample."""

import csv
import lzma
import time
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from zlib import crc32

import pymarc
from goldrush import goldrush

from benchmarks.harness import data
from catalog.duplicates import MemoryShelf, Shelved, find_duplicates
from catalog.marc.record import Record
from indexer.readers import Parsed, Piece, parse, read_pieces

SAMPLE = Path(__file__).with_name("duplicates-sample.tsv")


class PackedShelf:
    """Records packed as the store keeps them, so that unpacking is timed too."""

    def __init__(self, records: Iterable[tuple[str, Record]]) -> None:
        self.rows = [(id, record.pack()) for id, record in records]

    def spans(self) -> Iterable[range]:
        return [range(len(self.rows))[at : at + 5000] for at in range(0, len(self.rows), 5000)]

    def read(self, span: range) -> Iterable[Shelved]:
        return self.fetch(span)

    def fetch(self, numbers: Sequence[int]) -> Iterable[Shelved]:
        return ((n, self.rows[n][0], Record.unpack(self.rows[n][1])) for n in numbers)


def records_in(path: Path) -> Iterator[tuple[str, Record]]:
    for piece in read_pieces([path]):
        if isinstance(piece, Piece) and isinstance(parsed := parse(piece), Parsed):
            yield parsed.record.control("001").strip(), parsed.record


def rows_in(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file, delimiter="\t"))[1:]


def is_held_out(a: str, b: str) -> bool:
    """The weights were tuned on the other half. Do not study the errors in this one."""
    return crc32("|".join(sorted((a, b))).encode()) % 2 == 1


def gold_rush_keys(path: Path) -> dict[str, str]:
    reader = pymarc.MARCReader(lzma.decompress(path.read_bytes()))
    return {record["001"].data.strip(): goldrush(record) for record in reader}


def print_scores(name: str, cluster: Mapping[str, Hashable], pairs: list[list[str]]) -> None:
    counts = Counter((a in cluster and cluster[a] == cluster.get(b), same) for a, b, same in pairs)
    right, wrong, missed = counts[True, "1"], counts[True, "0"], counts[False, "1"]
    print(
        f"{name:<20} precision {right / (right + wrong):.4f}  recall {right / (right + missed):.4f}"
        f"  F1 {2 * right / (2 * right + wrong + missed):.4f}"
        f"  ({right} right, {wrong} wrong, {missed} missed)"
    )


def labelled_pairs(folder: Path) -> None:
    path = folder / "cdl-records.mrc.xz"
    shelf = MemoryShelf(records_in(path))
    pairs = [row for row in rows_in(folder / "cdl-pairs.tsv") if is_held_out(row[0], row[1])]
    print(f"{len(pairs)} held-out pairs")
    for level in ("likely", "certain", "possible"):
        groups = find_duplicates(shelf, min_confidence=level)
        cluster = {id: group.ids for group in groups for id in group.ids}
        print_scores(f"Fichário, {level}", cluster, pairs)
    print_scores("Gold Rush", gold_rush_keys(path), pairs)


def labelled_groups(path: Path) -> None:
    shelf = PackedShelf(records_in(path))
    start = time.process_time()
    groups = {group.ids for group in find_duplicates(shelf)}
    middle = time.process_time()
    gold_rush_keys(path)
    ours, theirs = middle - start, time.process_time() - middle
    print(f"\n{len(groups)} groups among {len(shelf.rows)} records in {ours:.1f} s of CPU,")
    print(f"{ours / theirs:.2f} of the time that pymarc and Gold Rush take to make their keys")
    sample = [(label, tuple(ids.split("|"))) for label, ids in rows_in(SAMPLE)]
    print("Model-labelled sample:", dict(Counter(label for label, _ in sample)))
    print("Of these, still reported:", dict(Counter(label for label, g in sample if g in groups)))


def main() -> None:
    labelled_pairs(data("duplicates"))
    labelled_groups(data("catalog-100k.mrc.xz"))
