"""How long work tells whoever started it how far it has come."""

from typing import Literal

Stage = Literal["reading", "indexing"]


class Progress:
    """Ignores what it is told. The command and the staff pages each show it in their own way."""

    def start(self, stage: Stage, total: int | None) -> None:
        """Reading counts bytes and indexing counts records. A pipe has no total."""

    def advance(self, amount: int) -> None:
        pass
