import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.marc.dates import OPEN, THIS_YEAR, date_text, publication_dates, years_in
from tests.records import record


def dates_of(codes, *lines):
    return publication_dates(record(*lines, dates=codes))


@pytest.mark.parametrize(
    ("codes", "start", "end", "date_type", "text"),
    [
        ("s1983####", 1983, 1983, "single", "1983"),
        ("s198u####", 1980, 1989, "single", "1980-1989"),
        ("s19uu####", 1900, 1999, "single", "1900-1999"),
        ("s19009999", 1900, 1900, "single", "1900"),
        ("e19830615", 1983, 1983, "detailed", "1983"),
        ("e10151201", 1015, 1015, "detailed", "1015"),
        ("r19831857", 1983, 1983, "reprint", "1983"),
        ("t19821949", 1982, 1982, "copyright", "1982"),
        ("p19851935", 1985, 1985, "distribution", "1985"),
        ("m19171950", 1917, 1950, "multiple", "1917-1950"),
        ("m19639999", 1963, OPEN, "multiple", "1963-"),
        ("m19771970", 1977, 1977, "multiple", "1977"),
        ("i18501900", 1850, 1900, "inclusive", "1850-1900"),
        ("k18601870", 1860, 1870, "bulk", "1860-1870"),
        ("c19849999", 1984, OPEN, "current", "1984-"),
        ("d184u18uu", 1840, 1899, "ceased", "1840-1899"),
        ("duuuu1990", 1990, 1990, "ceased", "1990"),
        ("u1948uuuu", 1948, OPEN, "status_unknown", "1948-"),
        ("q18uu1950", 1800, 1950, "questionable", "1800-1950"),
        ("nuuuuuuuu", None, None, "unknown", ""),
        ("s9999####", None, None, "single", ""),
        ("s0000####", None, None, "single", ""),
        ("b########", None, None, "bc", ""),
        ("z2015####", 2015, 2015, "", "2015"),
        ("|||||||||", None, None, "", ""),
    ],
)
def test_the_type_of_date_says_how_to_read_the_dates(codes, start, end, date_type, text):
    dates = dates_of(codes)
    assert (dates.start, dates.end, dates.date_type) == (start, end, date_type)
    assert date_text(dates, "en") == text
    assert not dates.from_imprint


def test_an_unknown_digit_does_not_reach_into_the_future():
    assert dates_of("s20uu####")[:2] == (2000, THIS_YEAR)


def test_date_2_is_the_original_or_the_copyright():
    assert dates_of("r19831857").original == 1857
    assert dates_of("t19821949").copyright == 1949


def test_a_reprint_coded_backwards_has_no_original():
    dates = dates_of("r20042011", "260 ## $c2004")
    assert (dates.start, dates.end, dates.original) == (2004, 2004, None)


def test_years_before_christ_come_from_046():
    reprint = dates_of("b########", "046 ## $ar$c1936$d210")
    assert (reprint.start, reprint.original) == (1936, -210)
    tablet = dates_of("b########", "046 ## $aq$b300$d201")
    assert date_text(tablet, "pt-BR") == "300 a.C.-201 a.C."


def test_wrong_dates_and_the_period_covered_are_not_publication_dates():
    assert dates_of("s1936####", "046 ## $ax$b1693", "045 2# $bc0221$bd0960")[:2] == (1936, 1936)


@pytest.mark.parametrize(("imprint", "year"), [("2015", 2015), ("[s.d.]", None)])
def test_type_b_beside_a_modern_imprint_is_not_before_christ(imprint, year):
    dates = dates_of("b########", f"260 ## $c{imprint}")
    assert (dates.start, dates.date_type) == (year, "")


def test_publication_comes_before_260_and_copyright():
    dates = dates_of("n########", "264 #4 $c©2002", "260 ## $c1999", "264 #1 $c2003.")
    assert (dates.start, dates.copyright, dates.from_imprint) == (2003, 2002, True)


def test_a_copyright_date_does_not_replace_the_coded_one():
    dates = dates_of("s2003####", "264 #4 $c©2002")
    assert (dates.start, dates.copyright) == (2003, 2002)


def test_a_year_typed_after_the_publisher_is_found():
    assert dates_of("s########", "260 ## $aRio de Janeiro :$bCPRM, 2004.").start == 2004
    assert dates_of("s########", "260 ## $aSão Paulo :$bEditora 2001").start is None


def test_a_coded_year_of_the_hijra_gives_way_to_the_gregorian():
    assert dates_of("s1345####", "260 ## $c1345 [1926]").start == 1926
    assert not dates_of("s1492####", "260 ## $c1492.").from_imprint


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("[19--]", (1900, 1999, True)),
        ("[19--?]", (1900, 1999, True)),
        ("[199-]", (1990, 1999, True)),
        ("[199-?]", (1990, 1999, True)),
        ("[1997?]", (1997, 1997, True)),
        ("[ca. 1995]", (1995, 1995, True)),
        ("c1998", (1998, 1998, False)),
        ("1985, c1983.", (1985, 1985, False)),
        ("1984-", (1984, OPEN, False)),
        ("[2004]-", (2004, OPEN, False)),
        ("1967-69.", (1967, 1969, False)),
        ("1967-1969]", (1967, 1969, False)),
        ("2015-03-12", (2015, 2015, False)),
        ("[entre 1906 e 1912]", (1906, 1912, True)),
        ("1697 [i.e. 1967]", (1967, 1967, False)),
        ("1405 [1984 or 1985]", (1984, 1985, True)),
        ("5745 [1985]", (1985, 1985, False)),
        ("١٩٨٥", (1985, 1985, False)),
        ("MDCCXLIV.", (1744, 1744, False)),
        ("[s.d.]", None),
        ("Sem Data", None),
        ("123456", None),
    ],
)
def test_transcribed_dates(text, years):
    assert years_in(text) == years


@given(st.text("0129u |-bcdemqrst²", min_size=9, max_size=9), st.text("0129-?[] cie.²٣MDX"))
def test_any_dates_give_an_ordered_interval_or_none(codes, imprint):
    dates = dates_of(codes, f"260 ## $c{imprint}", f"046 ## $aq$b{imprint}")
    assert dates.start is dates.end is None or dates.start <= dates.end
    assert dates.start != OPEN
