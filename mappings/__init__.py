"""MARC knowledge as data, and the small loader that reads it."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

FOLDER = Path(__file__).parent

Lang = Literal["en", "pt-BR"]
LANGS: tuple[Lang, ...] = ("en", "pt-BR")


@cache
def table(name: str) -> dict[str, Any]:
    """The file `mappings/<name>.toml`. Callers share the result and must not change it."""
    return tomllib.loads((FOLDER / f"{name}.toml").read_text(encoding="utf-8"))


def say(key: str, lang: Lang, /, **details: object) -> str:
    """A sentence for people. `load.older` is the entry `older` of `messages/load.toml`."""
    file, _, name = key.partition(".")
    wording: str = table(f"messages/{file}")[name][lang]
    return wording.format(**details)


def written_number(value: float, lang: Lang, decimals: int = 0) -> str:
    """1,234.5 in English, and 1.234,5 in Portuguese."""
    written = f"{value:,.{decimals}f}"
    return written if lang == "en" else written.translate(str.maketrans(",.", ".,"))


class Message(NamedTuple):
    """A sentence whose language is chosen later, by whoever shows it."""

    key: str
    details: Mapping[str, "str | int | Message"] = {}

    @property
    def code(self) -> str:
        return self.key.partition(".")[2]

    def render(self, lang: Lang = "en") -> str:
        details = {
            name: each.render(lang) if isinstance(each, Message) else each
            for name, each in self.details.items()
        }
        return say(self.key, lang, **details)
