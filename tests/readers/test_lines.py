"""MarcEdit text, Aleph sequential and typed lines."""

import pytest

from catalog.marc.record import Field, Kind
from tests.readers.exports import BOOKS, TITLES, exported
from tests.records import field

MRK = exported("text").decode()
ALEPH = """\
000000007 FMT   L BK
000000007 LDR   L ^^^^^nam^^22^^^^^^a^4500
000000007 008   L 200101s1865^^^^bl^^^^^^^^^^^^000^1^por^d
000000007 24510 L $$aIracema$$cJosé de Alencar
000000007 5050  L $$aPrimeira
000000007 5050  L $$9^^$$aparte, US$ 5
000000007 CAT   L $$aBATCH
000000008 LDR   L 00000nx^^a22000001n^4500
000000008 LKR   L $$aHOL$$b000000007
000000008 8520  L $$bCentral
"""


@pytest.mark.parametrize(
    "content",
    [
        MRK.replace("\n\n", "\n"),
        MRK.replace("\n", "\r\r\n"),
        MRK.replace("\n", " \n"),
        MRK.replace(" ", "\xa0"),
        MRK.replace("=LDR", "=000"),
        MRK.replace("\\", " "),
        MRK.replace("ã", "{tilde}a").replace("ó", "{oacute}").replace("Á", "{E2}A"),
        MRK.replace("=LDR", "\ufeff=LDR") + "\x1a",
    ],
)
def test_marcedit_text_as_it_gets_saved(read, content):
    reading = read(content)
    assert (reading.records, reading.notices, reading.rejections) == (BOOKS, [], [])


@pytest.mark.parametrize(
    ("written", "title"),
    [
        ("US{dollar}5 ou R$ 20", "US$5 ou R$ 20"),
        ("{lcub}acute{rcub}e {sic}", "{acute}e {sic}"),
        ("{Lstrok}{acute}od{acute}z", "Łódź"),
        ("{esc}(NwOJNA{esc}(B", "Война"),
        ("Duas\nlinhas", "Duas\nlinhas"),
    ],
)
def test_marcedit_escapes(read, written, title):
    assert read(f"=LDR  {BOOKS[0].leader}\n=245  00$a{written}\n").titles == [title]


def test_damaged_line_is_not_joined_to_the_field_above(read):
    reading = read(MRK.replace("=260  ", "=9 0", 1))
    assert (reading.titles, reading.rejections) == (TITLES[1:], ["bad_line"])


def test_heading_and_footer_are_skipped(read):
    reading = read(f"Relatório de exportação\n\n{MRK}\nTotal: 3\n")
    assert reading.records == BOOKS
    assert [each.code for each in reading.skipped] == ["stray_text"] * 2


@pytest.mark.parametrize("content", [ALEPH, ALEPH.replace("\n", " \r\n")])
def test_aleph_book_and_its_holdings(read, content):
    reading = read(content)
    book, holdings = reading.records
    assert book.leader == "00000nam a2200000 a 4500"
    assert book.fields == [
        Field("FMT", "BK"),
        field("008 200101s1865####bl############000#1#por#d"),
        field("245 10 $aIracema$cJosé de Alencar"),
        Field.of("505", "0 ", [("a", "Primeira parte, US$ 5")]),
        field("CAT ## $aBATCH"),
    ]
    assert (holdings.kind, holdings.value("LKR", "b")) == (Kind.HOLDINGS, "000000007")
    assert [each.fallback_id for each in reading.results] == ["000000007", "000000008"]
    assert reading.notices == []


@pytest.mark.parametrize(
    "typed",
    [
        "245 1 0 $a 127 contos / $c Ana Lima",
        "245 10 |a127 contos / |cAna Lima",
        "245 10|a127 contos /|cAna Lima",
        "245 |1|0| $a 127 contos / $c Ana Lima",
        "245|1|0| \\$a: 127 contos /\n\n\\$c: Ana Lima",
        "245\t1\t0\t§a 127 contos / Şc Ana Lima",
        "245 10 127 contos / ǂc Ana Lima\n008 200101s2000    bl            000 0 por d",
        "245 10 _a127 contos /\n       _cAna Lima",
        "24510 $$a127\n contos /$$cAna Lima",
    ],
)
def test_typed_notations(read, typed):
    assert read(typed).records[0].first("245") == field("245 10 $a127 contos /$cAna Lima")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("100 1_ |a Lima, Ana", "100 1# $aLima, Ana"),
        ("100 1 $a Lima, Ana", "100 1# $aLima, Ana"),
        ("650 _4 |a Contos", "650 #4 $aContos"),
        ("650 4 $a Contos", "650 #4 $aContos"),
        ("710\t\t2\t$a USP", "710 #2 $aUSP"),
        ("310 |##| $a Anual", "310 ## $aAnual"),
        ("090 \\$a 526 \\$8 14", "090 ## $a526$814"),
        ("880 10 |6 1 |a Título", "880 10 $61$aTítulo"),
    ],
)
def test_typed_indicators(read, typed, meant):
    assert read(typed).records[0].fields == [field(meant)]


def test_money_and_paragraph_signs_are_text(read):
    assert read("245 00 $a O § 2º e os R$20 $c Lima").titles == ["O § 2º e os R$20"]


def test_screens_pasted_one_after_another(read):
    reading = read(
        "Tag\tInd. 1\tInd. 2\tCampos\n"
        "001\t#\t#\t71\n245\t0\t0\t$a Atas\n697 # # $a Geologia\n # # $a Mapas\n\n"
        "700 1 # $a Lima, Ana\n\n\t\t\t$4 orient.\n"
        "001 72\n245 00 $a Anais\n\n"
        "000 00000nas a2200000 a 4500\n001 73\n245 00 $a Revista\n"
    )
    first, second, third = reading.records
    assert [each.control("001") for each in reading.records] == ["71", "72", "73"]
    assert first.values("697", "a") == ["Geologia", "Mapas"]
    assert first.first("700") == field("700 1# $aLima, Ana$4orient.")
    assert (second.leader[5:8], third.leader[5:8]) == ("nam", "nas")
    assert reading.notices.count("no_leader") == 2
