"""What the commands share: options, printing and progress bars."""

import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import orjson
import typer

from indexer.progress import Progress, Stage
from mappings import Lang

if TYPE_CHECKING:
    from rich.progress import Progress as Bars

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class Language(StrEnum):
    EN = "en"
    PT_BR = "pt-BR"

    @property
    def lang(self) -> Lang:
        return self.value


def _use_home(home: Path | None) -> None:
    # Through the environment it also reaches the server's worker processes.
    if home:
        os.environ["FICHARIO_HOME"] = str(home)


Home = Annotated[
    Path | None, typer.Option(help="The data folder.", metavar="FOLDER", callback=_use_home)
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
LanguageOption = Annotated[
    Language, typer.Option("--lang", help="Language of labels and warnings.")
]


def say(text: str = "", *, error: bool = False) -> None:
    """Print text, which may come from a record and so must not be able to drive the terminal."""
    print(_CONTROLS.sub(" ", text), file=sys.stderr if error else sys.stdout)


def print_json(content: object) -> None:
    sys.stdout.flush()
    options = orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE | orjson.OPT_UTC_Z
    sys.stdout.buffer.write(orjson.dumps(content, option=options))


def print_pairs(pairs: Sequence[tuple[str, object]]) -> None:
    width = min(max((len(label) for label, _ in pairs), default=0), 32)
    for label, value in pairs:
        say(f"{label:<{width}}  {value}")


class _Bar(Progress):
    def __init__(self, bars: "Bars") -> None:
        self._bars = bars

    def start(self, stage: Stage, total: int | None) -> None:
        self._task = self._bars.add_task(stage.capitalize(), total=total)

    def advance(self, amount: int) -> None:
        self._bars.advance(self._task, amount)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error, where that is a terminal."""
    if not sys.stderr.isatty():
        yield Progress()
        return
    from rich.console import Console
    from rich.progress import Progress as Bars

    with Bars(console=Console(stderr=True), transient=True, refresh_per_second=4) as bars:
        yield _Bar(bars)
