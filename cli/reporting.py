"""A report's form and destination: a table, JSON or CSV, printed or saved."""

import re
import sys
from collections.abc import Iterable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import orjson
import typer

from cli.output import replacing

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


Csv = Annotated[bool, typer.Option("--csv", help="Print CSV for Excel, with semicolons.")]
FormatOption = Annotated[Format | None, typer.Option(help="Another way to choose the form.")]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Save it. .csv or .json sets the form."),
]


def chosen_format(named: Format | None, as_json: bool, as_csv: bool, output: Path | None) -> Format:
    flags = {Format.JSON: as_json, Format.CSV: as_csv}
    asked = {form for form in Format if form == named or flags.get(form)}
    if len(asked) > 1:
        raise typer.BadParameter("Choose only one of --json, --csv and --format.")
    suffix = output.suffix.lower()[1:] if output else ""
    return asked.pop() if asked else Format(suffix) if suffix in flags else Format.TABLE


def write(chunks: Iterable[bytes], output: Path | None) -> None:
    if output:
        with replacing(output) as file:
            file.writelines(chunks)
    else:
        sys.stdout.flush()
        sys.stdout.buffer.writelines(chunks)
        sys.stdout.buffer.flush()


def text_lines(lines: Iterable[str]) -> Iterator[bytes]:
    """Record text must not be able to drive the terminal."""
    return (f"{_CONTROLS.sub(' ', line)}\n".encode(errors="replace") for line in lines)


def json_object(content: object) -> list[bytes]:
    options = orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE | orjson.OPT_UTC_Z
    return [orjson.dumps(content, option=options)]


def json_list(name: str, items: Iterable[object]) -> Iterator[bytes]:
    """An object with one list, written an item to a line so that it is never all in memory."""
    yield b"{" + orjson.dumps(name) + b": ["
    for at, item in enumerate(items):
        yield (b",\n" if at else b"\n") + orjson.dumps(item)
    yield b"\n]}\n"
