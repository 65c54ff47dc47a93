import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.errors import FicharioError
from indexer.readers import marc8
from indexer.readers.characters import clean
from indexer.readers.pieces import Notices
from tests.readers.exports import BOOKS, exported, iso
from tests.records import shared


def titled(title, coding):
    return iso(b"0011", b"24510$a" + title, coding=coding)


@pytest.mark.parametrize("coding", [b" ", b"a"])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize(
    "title",
    [
        "São Paulo",
        "Educação",
        "O século",
        "Brasília",
        "José",
        "História",
        "A infância",
        "EDUCAÇÃO",
        "Água viva",
        "2ª ed., nº 3",
        "Olhos d’água – contos",
        "Müller",
        "España",
        "©2022",
        "Gutiérrez",
        "Cláudia",
        "Schrödinger",
    ],
)
def test_leader_is_not_trusted(read, title, encoding, coding):
    reading = read(titled(title.encode(encoding), coding))
    assert reading.titles == [title]
    assert reading.notices == (
        [] if (encoding, coding) == ("utf-8", b"a") else ["encoding_guessed"]
    )


@pytest.mark.parametrize(
    ("raw", "title"),
    [
        (b"Educa\xf0c\xe4ao", "Educação"),
        (b"Crescimento econ\xe3omico", "Crescimento econômico"),
        (b"Meu av\xe3o", "Meu avô"),
        (b"Dvo\xe9r\xe2ak", "Dvořák"),
        (b"\xa1\xe2od\xe2z", "Łódź"),
        (b"Vi\xf2\xe3et Nam", "Việt Nam"),
        (b"http://a.gov/107\xf6cong", "http://a.gov/107c\u0332ong"),
        (b"Mu\xf2hammad", "Muḥammad"),
        (b"\x1b(NwOJNA\x1b(B, 1869", "Война, 1869"),
        (b"\x1b)N\xf7\xcf\xca\xce\xc1", "Война"),
        (b"\x1b(2ylem\x1b(B", "שלום"),
        (b"\x1b$1!04!BX\x1b(B.", "中文."),
        (b"H\x1bb2\x1bsO", "H₂O"),
    ],
)
@pytest.mark.parametrize("coding", [b" ", b"a"])
def test_marc8(read, raw, title, coding):
    reading = read(titled(raw, coding))
    assert reading.titles == [title]
    assert reading.notices == ([] if coding == b" " else ["encoding_guessed"])


def test_marc8_agrees_with_pymarcs_samples():
    older, newer = (
        shared(f"data/peer-tests/pymarc/test_{name}.txt").read_bytes().splitlines()
        for name in ("marc8", "utf8")
    )
    for raw, expected in zip(older, newer, strict=True):
        text = unicodedata.normalize("NFC", marc8.decode(raw))
        assert text == unicodedata.normalize("NFC", expected.decode())


@pytest.mark.parametrize(
    ("title", "encoding"),
    [("Война и мир, роман", "cp1251"), ("Educação pública", "cp850"), ("Ação série", "mac-roman")],
)
def test_other_code_pages(read, title, encoding):
    assert read(titled(title.encode(encoding), b" ")).titles == [title]


def test_rest_of_the_file_settles_a_doubtful_letter(read):
    czech, spanish = titled(b"P\xe9ribram", b" "), titled(b"Se\xf1ales y pi\xf1ones", b" ")
    assert read(titled(b"Dvo\xe9r\xe2ak", b" ") * 20 + czech).titles[-1] == "Přibram"
    assert read(titled(b"Dvo\xe9r\xe2ak", b" ") * 20 + spanish).titles[-1] == "Señales y piñones"
    assert read(spanish * 20 + titled(b"Ni\xf1ez", b" ")).titles[-1] == "Niñez"


def test_chosen_encoding_overrides(read):
    raw = titled("Преступление".encode("koi8-r"), b"a")
    assert read(raw, encoding="KOI8-R").titles == ["Преступление"]
    assert read(titled(b"S\xe3o", b"a"), encoding="marc8").titles == ["Sô"]


@pytest.mark.parametrize("name", ["klingon", "hex", "rot13", "unicode_escape", "idna", "utf-7"])
def test_unknown_encoding_is_refused(read, name):
    with pytest.raises(FicharioError, match="Unknown encoding"):
        read(exported("mrc"), encoding=name)


def test_chosen_utf16_does_not_garble_a_file_that_is_not(read):
    with pytest.raises(FicharioError, match="not MARC"):
        read(exported("mrc"), encoding="utf-16")


def test_encodings_mixed_in_one_record(read):
    reading = read(iso("24510$aEducação".encode(), "260  $aBrasília".encode("latin-1")))
    assert (reading.titles, reading.records[0].value("260", "a")) == (["Educação"], "Brasília")
    assert reading.notices == ["mixed_encodings"]


def test_broken_byte_does_not_spoil_a_utf8_field(read):
    reading = read(titled("Educação e saúde".encode() + b"\xc3", b"a"))
    assert (reading.titles, reading.notices) == (["Educação e saúde\ufffd"], ["bad_bytes"])


@pytest.mark.parametrize(
    ("given", "title", "notices"),
    [
        ("Sa\u0303o", "São", []),
        ("S&#xE3;o Sa&#x0303;o", "São São", ["escapes"]),
        ("Java\\U+2122\\", "Java™", ["escapes"]),
        ("&#x1F;&#xD800;&#x110000;", "&#x1F;&#xD800;&#x110000;", []),
        ("EducaÃ§Ã£o", "Educação", ["twice_encoded"]),
        ("IRMÃ” e AMANHÃ\xa0de", "IRMÃ” e AMANHÃ\xa0de", []),
        ("\u0301acento", "\u0301acento", []),
    ],
)
def test_text_is_canonical(read, given, title, notices):
    reading = read(titled(given.encode(), b"a"))
    assert (reading.titles, reading.notices) == ([title], notices)


@pytest.mark.parametrize("format", ["xml", "json", "text"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_text_forms_as_editors_save_them(read, format, encoding, line_end):
    content = exported(format).decode().replace("\n", line_end).encode(encoding)
    assert read(content).records == BOOKS


@given(st.lists(st.sampled_from(["&#x26;", "#x41;", "Ã", "£", "a", "\u0303", "\x01", "Ã\x83Â"])))
def test_cleaning_twice_changes_nothing(parts):
    once = clean("245", "".join(parts), Notices())
    assert clean("245", once, Notices()) == once
