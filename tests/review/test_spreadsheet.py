import pytest
from hypothesis import given
from hypothesis import strategies as st

from indexer.review.spreadsheet import cell


@pytest.mark.parametrize(
    "text",
    [
        *("=1+1", "+55 11", "-x", "@SUM(A1)", " =1", "＝1", "'quoted"),
        *("000123", "991234567890123456", "12E5", "1-2", "3/4", "1.000", "mar-12", "TRUE"),
    ],
)
def test_what_excel_would_run_or_convert_is_marked_as_text(text):
    assert cell(text) == "'" + text


@pytest.mark.parametrize("text", ["41", "1984", "b001", "ocm000123", "2. ed.", "Março", "175 p."])
def test_other_text_is_left_alone(text):
    assert cell(text) == text


def test_a_score_has_a_decimal_comma():
    assert cell(0.953) == "0,953"


@given(st.text('=+-@\t\r\n ,;"a1'))
def test_no_cell_opens_a_formula_even_where_commas_divide_cells(text):
    pieces = cell(text).split(",")
    assert not pieces[0].lstrip().startswith(tuple("=+-@"))
    assert not any(piece.startswith(tuple("=+-@\t\r")) for piece in pieces)
