import json
from urllib.parse import parse_qs

import pytest

from catalog.display.citations import coins, dublin_core, json_ld, reference_file
from catalog.errors import BadRequestError
from catalog.marc.profiles import built_in
from tests.records import record

PLAIN = built_in()
PAGE = "https://example.org/records/7"
BOOK = record(
    "020 ## $a8535704558",
    "100 1# $aFreyre, Gilberto.",
    "245 10 $aCasa-grande & senzala :$bformação da família.",
    "250 ## $a2. ed.",
    "260 ## $aRio :$bSchmidt,$c1936.",
    "300 ## $axx, 360 p.",
    "651 #4 $aBrasil$xCivilização.",
    "700 1# $aDias, Cícero,$eil.",
    dates="s1936####",
    language="por",
)
ARTICLE = record(
    "110 2# $aFood and Agriculture Organization.",
    "245 10 $aHunger.",
    "773 0# $tNature$gVol. 3, no. 2 (2000), p. 10-20$x0028-0836",
    type="ab",
)


def test_ris():
    assert reference_file(BOOK, PLAIN, "7", "ris", PAGE).split("\r\n") == [
        "TY  - BOOK",
        "ID  - 7",
        "AU  - Freyre, Gilberto",
        "TI  - Casa-grande & senzala: formação da família",
        "ET  - 2",
        "PY  - 1936",
        "CY  - Rio",
        "PB  - Schmidt",
        "SP  - 360",
        "SN  - 9788535704556",
        "LA  - pt",
        "KW  - Brasil -- Civilização",
        f"UR  - {PAGE}",
        "ER  - ",
        "",
    ]


def test_bibtex():
    assert reference_file(ARTICLE, PLAIN, "bn:7/a", "bibtex").splitlines() == [
        "@article{food2000-bn-7-a,",
        "  author = {{Food and Agriculture Organization}},",
        "  title = {{Hunger}},",
        "  journal = {Nature},",
        "  volume = {3},",
        "  number = {2},",
        "  pages = {10--20},",
        "  year = {2000},",
        "  issn = {0028-0836},",
        "}",
    ]
    assert r"Casa-grande \& senzala" in reference_file(BOOK, PLAIN, "7", "bibtex")


def test_csl_json():
    [item] = json.loads(reference_file(BOOK, PLAIN, "7", "csl-json"))
    assert (item["id"], item["type"], item["issued"]) == ("7", "book", {"date-parts": [[1936]]})
    assert item["author"] == [{"family": "Freyre", "given": "Gilberto"}]


def test_record_text_cannot_end_a_line_or_a_brace():
    entry = record("245 00 $aa}},\r\nER  - \u2028@book{x \\input")
    assert len(reference_file(entry, PLAIN, "1\nER  - ", "ris").splitlines()) == 6
    assert (
        r"title = {{a\textbraceright{}\textbraceright{}, ER - @book\textbraceleft{}x "
        r"\textbackslash{}input}},"
    ) in reference_file(entry, PLAIN, "1}", "bibtex")


def test_unknown_format_is_refused():
    with pytest.raises(BadRequestError, match="format: use one of ris"):
        reference_file(BOOK, PLAIN, "7", "endnote")


def test_json_ld():
    book, article = json_ld(BOOK, PLAIN, PAGE), json_ld(ARTICLE, PLAIN, PAGE)
    assert (book["@type"], book["isbn"], book["numberOfPages"]) == ("Book", "9788535704556", 360)
    assert book["author"] == [{"@type": "Person", "name": "Gilberto Freyre"}]
    assert article["isPartOf"] == {"@type": "Periodical", "name": "Nature", "issn": "0028-0836"}


@pytest.mark.parametrize(
    ("entry", "form", "key", "value"),
    [
        (BOOK, "book", "btitle", "Casa-grande & senzala: formação da família"),
        (ARTICLE, "journal", "jtitle", "Nature"),
        (record("502 ## $aTese (doutorado) - USP, 2000"), "dissertation", "inst", "USP"),
        (record("245 00 $aBahia", type="em"), "dc", "type", "map"),
    ],
)
def test_coins(entry, form, key, value):
    pairs = parse_qs(coins(entry, PLAIN, PAGE))
    assert pairs["rft_val_fmt"] == [f"info:ofi/fmt:kev:mtx:{form}"]
    assert pairs[f"rft.{key}"] == [value]


def test_dublin_core():
    assert dublin_core(BOOK, PLAIN) == [
        ("title", "Casa-grande & senzala: formação da família"),
        ("creator", "Freyre, Gilberto"),
        ("contributor", "Dias, Cícero"),
        ("subject", "Brasil -- Civilização"),
        ("publisher", "Schmidt"),
        ("date", "1936"),
        ("type", "Text"),
        ("format", "xx, 360 p."),
        ("identifier", "urn:isbn:9788535704556"),
        ("language", "por"),
        ("coverage", "Brasil"),
    ]
