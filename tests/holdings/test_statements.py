import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.holdings import holdings_of
from catalog.holdings.textual import UNREAD, read_text
from catalog.marc.privacy import public_record
from catalog.marc.profiles import built_in
from catalog.marc.record import Record
from tests.records import field, record, shared

QUARTERLY = "853 20 $81$av.$bno.$u4$vr$i(year)$j(season)$wq"


def statements(*lines, lang="en"):
    (holding,) = holdings_of(record(), [record("852 ## $aBC", *lines, type="y")], built_in(), lang)
    return holding.statements


def shown(*lines, lang="en"):
    return [statement.text for statement in statements(*lines, lang=lang)]


@pytest.mark.parametrize(
    ("captions", "values", "english", "portuguese"),
    [
        ("$av.$i(year)", "$a1-8$i1970-1976", "v.1-8 (1970-1976)", None),
        ("$av.$i(ano)", "$a108-$i1983-", "v.108- (1983-)", None),
        ("$av.$b[no.]", "$a1-7$b1-12", "v.1:[no.]1-v.7:[no.]12", None),
        ("$aano$bHeft", "$a5$b2", "ano 5:Heft 2", None),
        ("$a(ano)$b(mês)", "$a1990$b2-9", "1990:Feb.-Sept.", "1990:fev.-set."),
        ("$a(year)$b(season)", "$a1990$b22", "1990:Summer", "1990:verão"),
        ("$a(year)$b(month)", "$a1990$bNatal", "1990:Natal", None),
        ("$a(year)$b+qtr.", "$a1982$b1-3", "1982:1st-3rd qtr.", "1982:1º-3º qtr."),
        ("$a*", "$a12", "12", None),
        ("$an.", "$a7/8$i2003$j08/09", "n.7/8 (2003:Aug./Sept.)", "n.7/8 (2003:ago./set.)"),
        ("$an.", "$a9$i2003/2004$j12/01", "n.9 (2003:Dec./2004:Jan.)", "n.9 (2003:dez./2004:jan.)"),
        ("$av.", "$a16$i1977$j06$k01", "v.16 (1977:June 1)", "v.16 (1977:jun. 1)"),
        ("$av.$bno.$g(letter)$hBd.", "$a7$b1-3$gB$h21-23", "v.7:no.1-3=B:Bd.21-23", None),
        ("$av.", "$a31$oGuia", '"Guia" v.31', None),
    ],
)
def test_house_style(captions, values, english, portuguese):
    lines = (f"853 20 $81{captions}", f"863 40 $81.1{values}")
    assert shown(*lines) == [english]
    assert shown(*lines, lang="pt-BR") == [portuguese or english]


def test_breaks_and_unpublished_parts():
    assert shown(
        "853 20 $81$av.",
        "863 40 $81.12$a13",
        "863 40 $81.1$a1-3$wg",
        "863 40 $81.2$a4-7$wn",
        "863 44 $81.3$a8-12",
    ) == ["v.1-3, v.4-7; v.13"]


def test_issues_are_compressed_across_volumes_but_not_across_a_gap():
    issues = [(6, 3, 1976, 23), (6, 4, 1976, 24), (7, 1, 1977, 21), (7, 3, 1977, 23)]
    lines = [f"863 41 $81.{n}$a{v}$b{i}$i{y}$j{s}" for n, (v, i, y, s) in enumerate(issues)]
    assert shown(QUARTERLY, *lines) == [
        "v.6:no.3-v.7:no.1 (1976:Autumn-1977:Spring), v.7:no.3 (1977:Autumn)"
    ]


@pytest.mark.parametrize(
    ("pattern", "first", "second", "text"),
    [
        ("20 $av.$bno.$u4$vc", "$a1$b4", "$a2$b5", "v.1:no.4-v.2:no.5"),
        ("20 $av.$bno.$uvar$vr", "$a1$b4", "$a2$b1", "v.1:no.4, v.2:no.1"),
        ("00 $av.$bno.$u4$vr", "$a1$b1", "$a1$b2", "v.1:no.1; v.1:no.2"),
        ("20 $av.$bno.$u11$vr$yce27/8", "$a1$b12", "$a2$b1", "v.1:no.12-v.2:no.1"),
        ("20 $av.$bno.$u11$vr$yce27/8", "$a1$b11", "$a2$b1", "v.1:no.11, v.2:no.1"),
        ("20 $av.$bno.$u11$vr", "$a1$b7/8", "$a1$b9", "v.1:no.7/8-9"),
        ("30 $av.", "$a1-4", "$a5-", "v.1-"),
        ("20 $a(year)$b(month)$wm$yom07,08", "$a1990$b06", "$a1990$b09", "1990:June-Sept."),
        ("20 $a(year)$b(month)$wm", "$a1990$b06", "$a1990$b09", "1990:June, 1990:Sept."),
        ("20 $a(year)$b(month)$c(day)$ww", "$a1990$b1$c29", "$a1990$b2$c5", "1990:Jan. 29-Feb. 5"),
    ],
)
def test_the_pattern_decides_what_is_compressed(pattern, first, second, text):
    assert shown(f"853 {pattern}$81", f"863 41 $81.1{first}", f"863 41 $81.2{second}") == [text]


def test_supplements_and_indexes_stand_apart_and_indexes_are_never_compressed():
    found = statements(
        "855 ## $81$av.", "865 41 $81.1$a1", "865 41 $81.2$a2", "867 30 $aMapas", "866 30 $av.1-9"
    )
    assert [(each.kind, each.label, each.text) for each in found] == [
        ("basic", "Holdings", "v.1-9"),
        ("supplement", "Supplements", "Mapas"),
        ("index", "Indexes", "v.1; v.2"),
    ]


@pytest.mark.parametrize(
    ("link", "lines"),
    [
        ("$80$aText", ["Text"]),
        ("$81$aText", ["Text", "t.9"]),
        ("$81$83$aText", ["Text"]),
        ("$82$aText", ["v.1, v.5", "Text", "t.9"]),
        ("$81.2$aText", ["v.1", "Text", "t.9"]),
        ("$aText", ["v.1, v.5, t.9", "Text"]),
        ("$80$zOnly a note", ["", "v.1, v.5, t.9"]),
    ],
)
def test_text_replaces_or_joins_coded_data(link, lines):
    coded = ["853 20 $81$av.", "853 20 $83$at.", "863 41 $81.1$a1", "863 41 $81.2$a5"]
    assert shown(*coded, "863 41 $83.1$a9", f"866 41 {link}") == lines


def test_missing_links_and_captions_are_tolerated():
    assert shown("853 20 $av.", "863 40 $a1-3") == ["v.1-3"]
    assert shown("853 20 $81.0$av.", "863 40 $81.1\\a$a1-3") == ["v.1-3"]
    assert shown("863 40 $81.1$a1-3$i1990-1992") == ["1-3 (1990-1992)"]


def test_a_note_names_its_range():
    (line,) = statements("853 20 $81$av.", "863 40 $81.1$a1-3", "863 40 $81.2$a4$zRasgado")
    assert (line.text, line.notes) == ("v.1-3; v.4", ["v.4: Rasgado"])


@given(st.sets(st.integers(0, 23), min_size=1))
def test_compression_keeps_exactly_the_issues_held(held):
    lines = [f"863 41 $81.{n}$a{n // 4 + 1}$b{n % 4 + 1}" for n in sorted(held)]
    read = read_text(shown(QUARTERLY, *lines)[0])
    runs = [[(e.volumes[end] - 1) * 4 + e.issues[end] - 1 for end in (0, 1)] for e in read]
    assert [n for first, last in runs for n in range(first, last + 1)] == sorted(held)
    assert len(runs) == sum(n - 1 not in held for n in held)


def case_records(case):
    lines = case["fields"]
    for wrong, right in case.get("field_repairs", {}).items():
        lines = [line.replace(wrong, right) for line in lines]
    starts = case.get("record_starts", [0])
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        fields = [field(line) for line in lines[start:end] if not line.startswith("LDR")]
        yield public_record(Record(record(type="y").leader, fields), built_in())


def ranges(text):
    """What a statement says in any style: its extents or, if it has other words, its terms."""
    extents = read_text(text)
    if UNREAD not in extents:
        return extents
    return set(re.findall(r"\d+|(?<=\")\w+(?=\")|(?<=\()[a-z]+", text))


def test_the_manuals_clean_cases_give_the_same_ranges():
    cases = json.loads(shared("spec/holdings-cases.json").read_text(encoding="utf-8"))
    kinds = ("statement", "textual", "record")
    clean = [case for case in cases if case["status"] == "clean" and case["kind"] in kinds]
    assert len(clean) > 35
    for case in clean:
        holdings = holdings_of(record(), list(case_records(case)), built_in(), "en")
        lines = [line for holding in holdings for line in holding.statements]
        texts = [line.text for line in lines]
        if case["kind"] == "textual":
            assert texts[0].endswith(case["display"]), case["id"]
        else:
            wanted = case.get("statements", []) if case["kind"] == "record" else [case["display"]]
            found = [ranges(text) for text in texts]
            assert len(found) == len(wanted), case["id"]
            assert all(ranges(text) in found for text in wanted), (case["id"], texts)
        if case["kind"] == "record":
            assert len(holdings) == sum(line[:3] == "852" for line in case["fields"]) or any(
                holding.copy for holding in holdings
            )
        assert set(case.get("public_notes", ())) <= {n for line in lines for n in line.notes}
        assert not any(secret in repr(holdings) for secret in case.get("must_not_show", ()))
