import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.marc.headings import heading_key
from catalog.text.analysis import analyse, analyse_quickly
from catalog.text.keys import just_before, sort_key, title_key
from catalog.text.stems import stems
from catalog.text.tokens import chunk_words, chunks, fold, words

TYPED = st.text("abcdelostXY 0123.-'`+#&,:ºªéÇʻ’中あ", max_size=40)
ANY = st.text(max_size=40).filter(lambda text: "\x1e" not in text)


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("São Paulo.", "sao paulo"),
        ("Straße, Łódź, Æsop", "strasse lodz aesop"),
        ("C, C++ e C#", "c c++ e c#"),
        ("E=mc²", "e mc2"),
        ("l'homme d’água", "l homme d agua"),
        ("Qurʼān, Qur'an, O'Brien", "quran quran obrien"),
        ("1º, 2.ª, 20th", "1o 2a 20th"),
        ("R&D", "r & d"),
        ("中國歷史", "中 国 历 史"),
        ("أَحْمَد", "احمد"),
        ("हिन्दी", "हिन्दी"),
    ],
)
def test_folding(text, folded):
    assert fold(text) == folded


@given(TYPED | ANY)
def test_records_and_queries_get_the_same_words(text):
    by_chunk = [word for chunk in chunks(text) for word in chunk_words(chunk.decode())]
    assert analyse(text)[0].split() == analyse_quickly(text)[0].split() == words(text) == by_chunk


@given(TYPED | ANY)
def test_unicode_form_makes_no_difference(text):
    assert fold(unicodedata.normalize("NFD", text)) == fold(unicodedata.normalize("NFC", text))


@given(st.text("abcXYZéÇã .,-", max_size=30))
def test_case_and_end_punctuation_make_no_difference(label):
    assert heading_key(label.upper() + ".") == heading_key(label.lower())


@given(TYPED | ANY)
def test_sort_keys_need_no_quoting(text):
    assert not any(char.isspace() or char in '"[]{}()*\\:' for char in sort_key(fold(text), 100))


@given(st.text(min_size=1, max_size=5), st.text("ab ~é", max_size=5))
def test_just_before_divides_keys_at_the_key(key, other):
    assert (other > just_before(key)) == (other >= key) or key.endswith("\x00")


@pytest.mark.parametrize(
    ("language", "forms"),
    [
        ("por", "educação educacao educações educacoes"),
        ("por", "lei leis"),
        ("por", "social sociais"),
        ("por", "jovem jovens"),
        ("por", "alemão alemães"),
        ("por", "mulher mulheres"),
        ("por", "política políticas político"),
        ("spa", "educación educacion educaciones"),
        ("eng", "library libraries"),
    ],
)
def test_forms_of_a_word_share_a_stem(language, forms):
    assert len({stems(word, [language])[0] for word in words(forms)}) == 1


def test_titles_that_differ_in_spacing_or_ampersand_share_a_key():
    titles = ("Casa-grande & senzala", "Casa grande e senzala", "CASAGRANDE E SENZALA")
    assert len({title_key(words(title)) for title in titles}) == 1
    assert title_key(words("Vitamin E")) != title_key(words("Vitamin"))
