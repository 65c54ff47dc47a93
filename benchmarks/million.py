"""Each operation on the synthetic million records, beside the same on 100,000."""

import os
from pathlib import Path
from statistics import median

from benchmarks.harness import (
    SCRATCH,
    Installation,
    Measured,
    corpus,
    emptied,
    megabytes,
    report,
)
from benchmarks.synthetic import million, pieces_of
from catalog.marc.record import Field, Record
from catalog.marc.writing import write_record
from indexer.readers import Parsed, parse


def _changes(rounds: int) -> list[Path]:
    """Files that each change the same hundred records, which both catalogues hold."""
    parsed = [parse(piece) for piece in pieces_of(corpus())[::1000]]
    records = [each.record for each in parsed if isinstance(each, Parsed)]
    paths = [SCRATCH / f"changes-{number}.mrc" for number in range(rounds)]
    for path in paths:
        note = Field.of("500", "  ", [("a", path.stem)])
        changed = (Record(record.leader, [*record.fields, note]) for record in records)
        path.write_bytes(b"".join(write_record(record, "mrc") for record in changed))
    return paths


def _operations(installation: Installation, file: Path, changes: list[Path]) -> dict[str, Measured]:
    measured = {"Load": installation.run("load", file)}
    print(
        f"{file.name}: {measured['Load']}, {megabytes(installation.home):.0f} MB on disk",
        flush=True,
    )
    measured["Reindex"] = installation.run("reindex")
    measured["Export"] = installation.run("export", "--output", os.devnull)
    measured["Duplicate report"] = installation.run("duplicates", "--json")
    updates = [installation.run("load", path) for path in changes]
    measured["100 changes"] = Measured(*map(median, zip(*updates, strict=True)))
    return measured


def main() -> None:
    file, changes = million(), _changes(5)
    small = _operations(Installation(emptied("tenth")), corpus(), changes)
    large = _operations(Installation(emptied("1m")), file, changes)
    for name, ours in large.items():
        most = 2 if name == "100 changes" else 12
        ratio = ours.seconds / small[name].seconds
        report(f"{name}, a million ÷ 100,000", ratio, f"{ours}; {small[name]}", most=most)
    peak = max(each.megabytes for each in large.values()) / 1000
    report("Highest memory at a million, GB", peak, "all processes", most=2)
