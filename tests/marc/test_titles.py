import pytest

from catalog.marc.punctuation import trim
from catalog.marc.titles import main_title, nonfiling_count
from tests.records import field, record


@pytest.mark.parametrize(
    ("line", "language", "filing"),
    [
        ("245 04 $aThe Metal worker", "eng", "Metal worker"),
        ("245 04 $aMythlore.", "eng", "Mythlore"),
        ("245 10 $aA mina de cobre", "por", "mina de cobre"),
        ("245 12 $aL'étranger /$cAlbert Camus.", "fre", "étranger"),
        ("245 10 $aDie hard", "eng", "Die hard"),
        ("245 09 $aO", "por", "O"),
    ],
)
def test_where_a_title_files(line, language, filing):
    assert main_title(record(line, language=language)).filing == filing


def test_parts_stay_and_medium_and_responsibility_go():
    line = "245 10 $aO tempo e o vento.$nParte 1,$pO continente$h[gravação] :$bromance /$cErico."
    title = main_title(record(line))
    assert title.full == "O tempo e o vento. Parte 1, O continente : romance"
    assert title.proper == "O tempo e o vento. Parte 1, O continente"


@pytest.mark.parametrize(("tag", "count"), [("130", 2), ("740", 2), ("830", 4), ("246", 0)])
def test_which_indicator_holds_the_count(tag, count):
    assert nonfiling_count(field(f"{tag} 24 $aThe title")) == count


@pytest.mark.parametrize(
    ("text", "trimmed"),
    [
        ("Brasil.", "Brasil"),
        ("Dom Casmurro /", "Dom Casmurro"),
        ("Tolkien, J. R. R.", "Tolkien, J. R. R."),
        ("Prado, Adélia, 1935-", "Prado, Adélia, 1935-"),
        ("Anais ...", "Anais ..."),
    ],
)
def test_end_punctuation(text, trimmed):
    assert trim(text) == trimmed
