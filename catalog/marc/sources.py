"""The notation that mappings and profiles use for tags and subfields: `246abnp`, `6XXz`."""

import re
from collections.abc import Iterable
from itertools import product

_SOURCE = re.compile(r"([0-9A-Z]{3})([a-z0-9]*)")


def parse_source(source: str) -> tuple[list[str], str]:
    """The tags that a source stands for, and its subfield codes ("" where it names none)."""
    match = _SOURCE.fullmatch(source)
    if not match:
        raise ValueError(f"{source!r} is not a tag with optional subfield codes, such as 246abnp")
    tag, codes = match.groups()
    if not tag[0].isdigit():
        return [tag], codes
    digits = ("0123456789" if char == "X" else char for char in tag)
    return ["".join(choice) for choice in product(*digits)], codes


def codes_by_tag(sources: Iterable[str]) -> dict[str, str]:
    """Subfield codes for each tag. A later source overrides an earlier one."""
    parsed = map(parse_source, sources)
    return {tag: codes for tags, codes in parsed for tag in tags}
