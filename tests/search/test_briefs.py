"""A list of results is made from the briefs that the load kept, and says what the records do."""

from dataclasses import replace
from string import ascii_lowercase

import orjson
import pytest

from catalog.brief import read_brief
from catalog.display.field_text import field_text
from catalog.engines.tree import EVERYTHING
from catalog.entry import Entry
from catalog.marc.record import Field
from catalog.search.hits import record_hit
from mappings import LANGS
from tests.records import record
from tests.search.books import book

TRANSLATED = book(
    "vidas",
    "Barren lives /$cGraciliano Ramos.",
    "020 ## $a9780292701335",
    "100 1# $aOliveira, Graciliano Ramos de,$eauthor.",
    "250 ## $a2nd ed. /$brevised.",
    "264 #1 $aAustin :$bUniversity Press,$c2000.",
    "600 14 $aOliveira, Graciliano Ramos de$xTranslations.",
    "700 1# $aDimmick, Ralph,$4trl",
    "700 1# $aDimmick, Ralph.",
    "700 12 $aRego, José Lins do.$tFogo morto.",
    "856 40 $uhttps://example.org/vidas",
    "856 42 $3Cover image$uhttps://example.org/vidas.jpg",
)
RAMOS = record(
    "100 1# $aRamos, Graciliano", "400 1# $aOliveira, Graciliano Ramos de", id="ramos", type="z"
)


def test_a_load_keeps_the_brief(catalogue):
    catalogue.load(TRANSLATED, RAMOS)
    (entry,) = catalogue.view().find(EVERYTHING, 10)
    brief = entry.brief
    assert (brief.title, brief.edition) == ("Barren lives", "2nd ed.")
    assert brief.publication == "Austin : University Press, 2000"
    assert [credit[0] for credit in brief.authors] == ["Ramos, Graciliano", "Dimmick, Ralph"]
    assert brief.subjects == ["Ramos, Graciliano -- Translations"]
    assert brief.online_url == "https://example.org/vidas"
    assert brief.cover_url == "https://example.org/vidas.jpg"


@pytest.mark.parametrize(("lang", "role"), [("en", "translator"), ("pt-BR", "tradutor")])
def test_a_role_is_given_in_the_language_asked_for(embedded, lang, role):
    embedded.load(TRANSLATED)
    (hit,) = embedded.get("/search", lang=lang)["results"]
    assert hit["authors"][1]["role"].lower().startswith(role)


def test_a_result_is_made_without_unpacking_its_record(embedded, monkeypatch):
    embedded.load(TRANSLATED)
    monkeypatch.delattr("catalog.marc.record._unpacked")
    assert embedded.ids("barren lives", exact=True) == ["vidas"]


def test_the_kept_brief_is_the_one_that_the_record_gives(sample):
    view = sample.view()
    entries = view.find(EVERYTHING, 1000)
    assert len(entries) > 20
    for entry in entries:
        read = read_brief(entry.record, view.profile(entry), entry.linked)
        assert orjson.dumps(list(entry.brief)) == orjson.dumps(list(read))


def test_an_entry_from_before_briefs_gives_the_same_result(embedded):
    embedded.load(TRANSLATED, RAMOS)
    view = embedded.view()
    (entry,) = view.find(EVERYTHING, 10)
    head, end, packed = entry.encode().partition(b"\x1d")
    earlier = Entry.decode(orjson.dumps(orjson.loads(head)[:-1]) + end + packed)
    assert earlier == replace(entry, brief=None)
    assert record_hit(view, earlier, "pt-BR") == record_hit(view, entry, "pt-BR")


@pytest.mark.parametrize("tag", ["250", "260", "264", "773"])
def test_the_lines_that_a_brief_keeps_are_the_same_in_each_language(tag):
    field = Field.of(tag, "  ", [(code, code) for code in ascii_lowercase])
    assert len({field_text(field, lang) for lang in LANGS}) == 1
