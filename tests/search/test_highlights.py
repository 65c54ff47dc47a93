"""Where a query's words are marked, and which passage shows them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.search.excerpts import excerpt
from catalog.search.highlights import Highlighter, written_words
from catalog.search.syntax import parse
from tests.records import record


def marked(query, text):
    return [text[start:end] for start, end in Highlighter(parse(query)).spans(text, set())]


@pytest.mark.parametrize(
    ("query", "text", "words"),
    [
        ("agua", "A ÁGUA, as águas; (agua)?", ["ÁGUA", "águas", "agua"]),
        ("mill", "Windmill, mills and tide-mill", ["mills", "mill"]),
        ("c++", "C, C++ and C#", ["C++"]),
        ("lodz", "𝄞 Łódź", ["Łódź"]),
        ("educa*", "Deseducar a educação", ["educação"]),
    ],
)
def test_the_words_that_match_are_marked(query, text, words):
    assert marked(query, text) == words


_PIECES = ["água", "Agua", "aguas", "aguardente", "d'água", "mar", "Mares", "amar", "é", "𝄞", "+"]


@given(st.lists(st.sampled_from([*_PIECES, " ", ", ", "-", "?", "—", "\xa0"]), max_size=12))
def test_a_word_is_marked_whatever_stands_around_it(pieces):
    text = "".join(pieces)
    alone = [word[0] for word in written_words(text) if marked("agua mar", word[0])]
    assert marked("agua mar", text) == alone


@pytest.mark.parametrize(("word", "written"), [("acude", "Açude"), ("lodz", "Łódź")])
def test_the_excerpt_comes_from_a_subject_before_a_note(word, written):
    found = record("245 10 $aMaps", f"500 ## $aDrawn at {written}.", f"651 #4 $a{written}$vAtlases")
    assert excerpt(found, Highlighter(parse(word)), {word}, "en") == f"{written} -- Atlases"
