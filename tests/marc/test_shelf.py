import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.marc.profiles import built_in
from catalog.marc.shelf import record_call_numbers, shelf_key
from tests.records import record

SHELVES = {
    "ddc": """004 T164 | 004.6 K96r | 005.133 D325 | 869 Z1 | 869.3 A848 | 869.3 A848d
        | 869.3 A848d 2. ed. | 869.3 A848d 10. ed. | 869.3 A848m v.2 | 869.3 A848m v10
        | 869.3 A8481 | 869.3 A85 | 869.3 A9 | 869.3 B12 | 869.301 A1
        | 869. 32 A1 | 869.34 A1 | B869.3 A1 | 870 A1""",
    "udc": """5 A1 | 51 A1 | 519.2 A1 | 6 A1 | 62+69 | 62/69 | 62 A1 | 62 Z9 | 62:69 | 62=111
        | 62(03) | 62(81) | 62(815.1) | 62(=1) | 62"19" | 62Tesla | 62-1 | 62'1 | 621 | 621.039
        | 621.3 | 869.0(81) A1 | 869.0(81)-1 B1 | 869.0 (81)-3 A848d | 869.0(81)-31 A1""",
    "lcc": """BP193.1.A2 S5 1927:6 | E99.C5 | E 185.5 .B3 | KBL .S89 | KBL2 .A1
        | Q1 .A1 | QA9 .B3 | QA76 1999 | QA76 .A1 | QA76.5 .Z9
        | QA76.73.P98 L88 2009 | QA76.73 .P98 L88 2013 | QA76.73.P98 L9 | QA76.9.A25 | QA761 .A1
        | QC100 .U57 no.9 | QC100 .U57 no.413 | QC100 .U5753 no.2""",
    "sudocs": """A 1.2:F 76 | A 13.2:T 71 | A 13.2/2:A 1 | A 13.10:B 2 | A 13.10:2 | A 13.10:11
        | AE 2.110:101-9 | AE 2.110:101-141 | C 3.31/7:AC 78 | CS 1.39/2:673 | HE 20.3152:C 9
        | HE 20.3152:C 16 | Y 1.1/8:103-884 | Y 4.G 74/7:C 49
        | Y 4.G 74/9:S.HRG.108-2 | 94-2:H.DOC.647""",
    "": """Caixa A2 | Caixa A10 | DVD2 | DVD 10 | MI 296 | MI 2296 | REF 030 E56 | REF 030.1 B2
        | REF 030.12 A1 | REF 030.2 A1 | TCC ADM S586a | TCC ADM S59 | Tese 9 v.2 | Tese 9 v.10""",
    "local": "9 | 99 | 100 | 1000",
}


def shelf(scheme):
    return [number.strip() for number in SHELVES[scheme].split("|")]


@pytest.mark.parametrize("scheme", SHELVES)
def test_shelf_order(scheme):
    numbers = shelf(scheme)
    keys = {shelf_key(number, scheme): number for number in numbers}
    assert [keys[key] for key in sorted(keys)] == numbers


@pytest.mark.parametrize("scheme", ["ddc", "udc", "lcc", "sudocs"])
def test_a_typed_number_leads_to_its_place(scheme):
    for number in shelf(scheme):
        assert shelf_key(number) == shelf_key(number, scheme)


def test_schemes_do_not_interleave():
    numbers = [
        (shelf_key(n), scheme) for scheme in ("ddc", "lcc", "sudocs", "") for n in shelf(scheme)
    ]
    schemes = [scheme for _, scheme in sorted(numbers)]
    assert schemes == sorted(schemes, key=schemes.index)


@pytest.mark.parametrize(
    ("typed", "scheme", "first"),
    [
        ("86", "ddc", "869 Z1"),
        ("869.3 a848m", "ddc", "869.3 A848m v.2"),
        ("869.0(8", "udc", "869.0(81) A1"),
        ("qa", "lcc", "QA9 .B3"),
        ("QA 76.7", "lcc", "QA76.73.P98 L88 2009"),
        ("A 13.2", "sudocs", "A 13.2:T 71"),
        ("Y 4.G", "sudocs", "Y 4.G 74/7:C 49"),
        ("tcc", "", "TCC ADM S586a"),
        ("REF 030", "", "REF 030 E56"),
    ],
)
def test_browsing_starts_at_a_partial_number(typed, scheme, first):
    everything = sorted(shelf(scheme) + shelf("local")[-1:], key=shelf_key)
    assert next(n for n in everything if shelf_key(n) >= shelf_key(typed)) == first


def test_ways_of_writing_one_number():
    assert len({shelf_key(n) for n in ("869.3 A848d", "869.3/A848d", " 869.3  A 848d")}) == 1
    assert shelf_key("823/.912", "ddc") == shelf_key("823.912")


@given(st.text() | st.text("0123456789ABQv.:/()\"=-' ²٣\x1f"), st.sampled_from(list(SHELVES)))
def test_any_text_has_a_printable_key(text, scheme):
    key = shelf_key(text, scheme)
    assert key.isascii() and key.isprintable()


@given(
    st.integers(0, 10**12),
    st.integers(1, 10**12),
    st.sampled_from(["869.3 A848d", "QA76 .A1", "MI 2"]),
)
def test_volumes_count_up(volume, more, number):
    assert shelf_key(f"{number} v.{volume}") < shelf_key(f"{number} v.{volume + more}")


def test_call_numbers_come_in_the_order_of_preference():
    book = record(
        "050 00 $aRA423$b.B24$aRA5",
        "082 04 $a823/.912$222",
        "082 04 $a[Fic]",
        "086 0# $aA 13.2:T 71",
        "099 ## $aTCC$aADM 12",
    )
    assert record_call_numbers(book, built_in()) == [
        ("TCC ADM 12", ""),
        ("A 13.2:T 71", "sudocs"),
        ("RA423.B24", "lcc"),
        ("823.912", "ddc"),
    ]
