"""Saves unreadable records as they came, for a librarian to mend and load again."""

from datetime import datetime
from pathlib import Path
from secrets import token_hex

from indexer.readers import Piece, rejects_bytes, rejects_suffix


class Rejects:
    """One file for each form of input, made when first needed."""

    def __init__(self, home: Path) -> None:
        self._stem = home / "rejects" / f"{datetime.now():%Y%m%d-%H%M%S}-{token_hex(2)}"
        self.files: list[str] = []

    def save(self, piece: Piece) -> None:
        path = f"{self._stem}.{rejects_suffix(piece.form).lstrip('.')}"
        if path not in self.files:
            self._stem.parent.mkdir(parents=True, exist_ok=True)
            self.files.append(path)
        with Path(path).open("ab") as file:
            file.write(rejects_bytes(piece))
