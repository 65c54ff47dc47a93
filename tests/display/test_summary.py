import pytest

from catalog.display.summary import Coded, Contributor, Summary, summary
from catalog.marc.profiles import built_in
from tests.records import record


def brief(*lines, lang="en", **options):
    return summary(record(*lines, **options), built_in(), lang)


def test_a_book_in_a_list():
    assert brief(
        "020 ## $a8535704558 (broch.)",
        "700 1# $aRónai, Paulo,$etrad.",
        "100 1# $aMolnár, Ferenc,$d1878-1952.",
        "245 13 $aOs meninos da rua Paulo /$cFerenc Molnár.",
        "250 ## $a2. ed.",
        "264 #4 $c©2004",
        "264 #1 $aSão Paulo :$bCosac Naify,$c2005.",
        "700 12 $aRosa, João Guimarães.$tPrefácio.",
        "856 41 $3Sumário$uhttp://example.org/toc",
        dates="s2005####",
        language="por",
        lang="pt-BR",
    ) == Summary(
        title="Os meninos da rua Paulo",
        original_title=None,
        authors=[Contributor("Molnár, Ferenc, 1878-1952"), Contributor("Rónai, Paulo", "tradutor")],
        edition="2. ed.",
        publication="São Paulo : Cosac Naify, 2005",
        year=2005,
        date="2005",
        type=Coded("book", "Livro"),
        form=Coded("print", "Impresso"),
        language=Coded("por", "Português"),
        host=None,
        isbn="9788535704556",
        issn=None,
        online_url=None,
    )


@pytest.mark.parametrize(
    ("relator", "role"),
    [
        ("$e(orient.)", "thesis advisor"),
        ("$4org.", "organiser"),
        ("$eautora e coordenadora", "author, coordinator"),
        ("$eeditor.$4edt", "editor"),
        ("$4http://id.loc.gov/vocabulary/relators/trl", "translator"),
        ("$eInstrumentalmusikerin$4itr", "instrumentalist"),
        ("$etask officer.", "task officer"),
        ("$4[et al.]", None),
    ],
)
def test_role(relator, role):
    assert brief(f"700 1# $aRónai, Paulo{relator}").authors == [Contributor("Rónai, Paulo", role)]


def test_article_names_its_host():
    found = brief("773 0# $tRevista USP$gn. 9, p. 4-8$x0103-9989$w(BN)1", type="ab")
    assert found.host == "Revista USP, n. 9, p. 4-8"


def test_original_title():
    found = brief("245 13 $6880-01$aal-Ayyām", "880 12 $6245-01/r$aالأيام /$cطه حسين")
    assert (found.title, found.original_title) == ("al-Ayyām", "الأيام")


def test_record_that_says_almost_nothing():
    found = brief("008 x")
    assert (found.title, found.authors, found.year, found.language) == ("", [], None, None)
