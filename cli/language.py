"""The language in which the command speaks.

Its own sentences are in `mappings/messages/command.toml`. Help texts and errors are written in
English where they arise, and `cli/pt-BR.toml` translates them.
"""

import locale
import os
import re
import sys
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

import mappings
from catalog.errors import FicharioError
from mappings import LANGS, Lang, Message, written_number

VARIABLE = "FICHARIO_COMMAND_LANG"
_SENTENCE_END = re.compile(r"(?<=[.?]) +(?=[A-Z`({]|--)")
_LONGEST_ERROR = 1500  # Matching a longer one could take long.


def command_lang() -> Lang:
    return "pt-BR" if os.environ.get(VARIABLE) == "pt-BR" else "en"


def settle_language(arguments: Sequence[str]) -> None:
    """From `--lang`, else the `command_lang` setting, else the language of a person's terminal.

    It is settled before the arguments are parsed, so that a fault in them is told in it too.
    """
    flag = re.search(r"(?:^|\0)--lang[\0=]([^\0]+)", "\0".join(arguments))
    # Our first libraries are Brazilian, and whoever runs `setup` has had no way to choose yet.
    usual = "pt-BR" if "setup" in arguments[:1] else _from_terminal()
    for choice in (flag and flag[1], os.environ.get(VARIABLE), _from_file(), usual):
        if choice in LANGS:
            os.environ[VARIABLE] = choice
            return


def _from_file() -> object:
    from catalog.settings import file_settings

    with suppress(FicharioError):  # The command itself reports a faulty file.
        return file_settings().get("command_lang")
    return None


def _from_terminal() -> Lang | None:
    """Output that a program reads does not change with the machine's language."""
    if not sys.stdout.isatty():
        return None
    named = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
    with suppress(ValueError):
        named = named or locale.getlocale()[0] or ""
    return "pt-BR" if named.lower().startswith(("pt", "portuguese")) else None


def words(key: str, /, **details: object) -> str:
    """A sentence of `command.toml`, or of another file as `file.name`."""
    return mappings.say(key if "." in key else f"command.{key}", command_lang(), **details)


def number(value: float, decimals: int = 0) -> str:
    return written_number(value, command_lang(), decimals)


def error_text(error: Exception) -> str:
    if isinstance(error, OSError):
        where = f"{error.filename}: " if error.filename else ""
        return f"{where}{translated(error.strerror or str(error))}."
    reason = getattr(error, "reason", None)
    if isinstance(reason, Message) and reason.render() in str(error):
        return str(error).replace(reason.render(), reason.render(command_lang()))
    return translated(str(error))


def translated(english: str) -> str:
    """A help text or an error in the command's language. What has no translation stays as it is."""
    if command_lang() == "en" or len(english) > _LONGEST_ERROR:
        return english
    return _translations().get(english) or " ".join(map(_sentence, sentences(english)))


def sentences(text: str) -> list[str]:
    return _SENTENCE_END.split(text)


def _sentence(english: str) -> str:
    if english in _translations():
        return _translations()[english]
    for pattern, portuguese in _patterns():
        if match := pattern.fullmatch(english):
            return portuguese.format(*map(_sentence, match.groups()))
    where, colon, fault = english.partition(": ")  # An option, a file or an address comes first.
    return where + colon + _sentence(fault) if colon else english


@cache
def _translations() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_name("pt-BR.toml").read_text(encoding="utf-8"))


@cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    """The longest first: a short one could match a part of another sentence."""
    with_gaps = sorted((each for each in _translations() if "{}" in each), key=len, reverse=True)
    return [
        (
            re.compile("(.*?)".join(map(re.escape, each.split("{}"))), re.DOTALL),
            _translations()[each],
        )
        for each in with_gaps
    ]
