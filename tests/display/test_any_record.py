"""What holds for every view of every record, however odd."""

import html
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.display import citations
from catalog.display.labelled import labelled
from catalog.display.marc_view import marc_view
from catalog.display.summary import summary
from catalog.marc.privacy import public_record
from catalog.marc.profiles import built_in
from catalog.marc.record import Field, Record
from indexer.readers import parse, read_pieces
from tests.records import shared

TAGS = re.findall(
    r"\w+",
    "020 034 041 100 110 111 245 250 255 260 264 300 490 500 502 650 700 711 720 773 785 856 880",
)
PIECES = [
    *" .,;:()[]{}\\<\n\x02-٣²",
    "...",
    "Filho",
    "org.",
    "245-01",
    "p. 9",
    "1:5",
    "1990",
    "ed.",
]
TEXTS = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=5).map("".join)
FIELDS = st.builds(
    Field.of,
    st.sampled_from(TAGS),
    st.text(" 01278", max_size=2),
    st.lists(st.tuples(st.sampled_from("aaabcdegnqtuvw346"), TEXTS), max_size=4),
)
RECORDS = st.builds(
    lambda kind, fields: Record(f"00000n{kind} a2200000 a 4500", fields),
    st.sampled_from(["am", "as", "ab", "aa", "em", "gm", "jm", "  "]),
    st.lists(FIELDS, max_size=8),
)


def check(record, profile):
    assert all(v.text for group in labelled(record, profile, "pt-BR") for v in group.values)
    assert all(author.name for author in summary(record, profile, "pt-BR").authors)
    assert len(marc_view(record, "pt-BR")) == len(record.fields) + 1
    for style in citations.STYLES:
        found = citations.citation(record, profile, style, "pt-BR")
        bare = re.sub("</?[bi]>", "", found.html)
        assert "<" not in bare
        assert html.unescape(bare) == found.text
    ris = citations.reference_file(record, profile, "1", "ris").splitlines()
    assert all(re.match(r"[A-Z][A-Z0-9]  - ", line) for line in ris)
    assert [line for line in ris if line.startswith("ER")] == ris[-1:]
    for line in citations.reference_file(record, profile, "1", "bibtex").splitlines()[1:-1]:
        assert line.count("{") == line.count("}") > 0
    assert citations.csl_item(record, profile, "1")["type"]
    assert citations.json_ld(record, profile, None)["@type"]
    assert re.fullmatch(r"[\w.%=&~-]+", citations.coins(record, profile, None), re.ASCII)
    assert not any(
        re.search("[\x00-\x1f]", text) for _, text in citations.dublin_core(record, profile)
    )


@given(RECORDS)
def test_made_up_record(record):
    check(record, built_in())


@pytest.mark.parametrize(("name", "system"), [("snj-koha.mrc", "koha"), ("usp-aleph.seq", "aleph")])
def test_brazilian_catalogue(name, system):
    profile = built_in(system)
    for piece in list(read_pieces([shared(f"data/brazil/{name}")]))[:200]:
        check(public_record(parse(piece).record, profile), profile)
