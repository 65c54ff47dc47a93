import pytest
from hypothesis import given
from hypothesis import strategies as st
from stdnum import isbn, issn

from catalog.marc.identifiers import (
    control_number_key,
    identifiers,
    isbn_key,
    issn_key,
    read_isbn,
    read_issn,
)
from tests.records import record


def numbers(*lines, **more):
    return identifiers(record(*lines, **more))


def test_a_cancelled_isbn_is_for_search_only():
    found = numbers("020 ## $a0877790019 (black leather)$z0877780116$c9780306406157")
    assert (found.isbns, found.other_isbns) == (("9780877790013",), ("9780877780113",))


def test_both_lengths_are_one_isbn():
    found = numbers("020 ## $a8535704558", "020 ## $a9788535704556 (Broch.)")
    assert found.isbns == ("9788535704556",)


@pytest.mark.parametrize("number", ["9788586738212", "0000000000"])
def test_an_invalid_isbn_finds_the_record_but_is_not_its_key(number):
    found = numbers(f"020 ## $a{number}")
    assert (found.isbns, found.other_isbns) == ((), (isbn_key(number),))


def test_numbers_of_other_items_are_left_out():
    found = numbers("776 08 $z9788535704556$x0046-225X$w(OCoLC)1", "490 0# $aSeries$x0046-225X")
    assert not any(found)


@pytest.mark.parametrize(
    "text",
    [
        "85-357-0455-8",
        "ISBN 978-85-357-0455-6",
        "ISBN-13: 978 85 357 0455 6",
        "978.85.357.0455.6",
        "978–85–357–0455–6",
        "8535704558(broch.)",
        "8535704558 2 v.",
        "8535704550",
    ],
)
def test_any_way_of_typing_an_isbn(text):
    assert isbn_key(text) == "9788535704556"


@pytest.mark.parametrize("text", ["", "1984", "85357045581", "97885334182557", "٨٥٣٥٧٠٤٥٥٨"])
def test_other_numbers_are_not_isbns(text):
    assert isbn_key(text) == ""


def test_an_isbn_10_may_start_like_an_isbn_13():
    assert read_isbn("9780330011") == (isbn.to_isbn13("9780330011"), True)


def test_a_standard_book_number_is_an_isbn_without_its_zero():
    assert numbers("020 ## $a877790019").isbns == ("9780877790013",)


@given(st.from_regex(r"[0-8][0-9]{7}9[0-9X]|978[0-9]{10}", fullmatch=True))
def test_isbns_agree_with_stdnum(number):
    key, is_valid = read_isbn(number)
    assert is_valid == isbn.is_valid(number)
    assert not is_valid or key == isbn.to_isbn13(number)


@given(st.from_regex(r"[0-9]{4}-?[0-9]{2}[1-9][0-9X]", fullmatch=True))
def test_issns_agree_with_stdnum(number):
    assert read_issn(number) == (issn.format(number), issn.is_valid(number))


def test_only_022_a_is_the_issn():
    found = numbers("022 ## $a0046-225X$y0046-2254$l1234-5679")
    assert (found.issns, found.other_issns) == (("0046-225X",), ("0046-2254", "1234-5679"))
    assert issn_key("issn 0046225x") == "0046-225X"


@pytest.mark.parametrize(
    ("text", "lccn"),
    [("   79139101 /AC/MN", "79139101"), ("sn 85-2 ", "sn85000002"), ("2001-1114", "2001001114")],
)
def test_lccn_loses_padding_and_suffix(text, lccn):
    assert numbers(f"010 ## $a{text}").lccns == (lccn,)
    assert control_number_key(f"(DLC){text}") == f"(DLC){lccn}"


@pytest.mark.parametrize("text", ["(OCoLC)814782", "(OCoLC)ocm00814782", "(ocolc) 0814782"])
def test_forms_of_an_oclc_number(text):
    assert numbers(f"035 ## $a{text}$z(OCoLC)7374506").control_numbers == ("(OCoLC)814782",)
    assert control_number_key(text) == "(OCoLC)814782"


def test_001_counts_only_with_its_agency():
    assert numbers(id="42").control_numbers == ()
    assert numbers("003 BR-RjBN", id="42").control_numbers == (control_number_key("(Br-RjBN) 42"),)
    assert numbers("003 DLC", id="ocn123456789").control_numbers == ("(OCoLC)123456789",)


def test_dois_and_other_numbers():
    found = numbers(
        "024 7# $a10.1000/ABC$2doi",
        "028 02 $aMG 50-123$bMercury",
        "856 40 $uhttps://doi.org/10.1000%2Fxyz",
        "856 42 $uhttps://doi.org/10.1000/review",
    )
    assert found.dois == ("10.1000/abc", "10.1000/xyz")
    assert found.others == ("10.1000/ABC", "MG 50-123")
