from datetime import date

import pytest

from catalog.display.citations import citation
from catalog.errors import BadRequestError
from catalog.marc.profiles import built_in
from tests.records import record

NOVEL = (
    "100 1# $aMolnár, Ferenc,$d1878-1952.",
    "245 13 $aOs meninos da rua Paulo :$bromance /$cFerenc Molnár ; tradução de Paulo Rónai.",
    "250 ## $a2.ed.",
    "260 ## $aSão Paulo :$bCosac Naify,$c2005.",
    "700 1# $aRónai, Paulo.",
)
THESIS = (
    "100 1# $aCandido, Antonio.",
    "245 13 $aOs parceiros do Rio Bonito /$cAntonio Candido.",
    "260 ## $aSão Paulo,$c1954.",
    "300 ## $a239 f.",
    "502 ## $aTese (doutorado em Ciências Sociais) - Universidade de São Paulo, São Paulo, 1954.",
)
ARTICLE = (
    "100 1# $aCandido, Antonio.",
    "245 10 $aDialética da malandragem.",
    "773 0# $tRevista do IEB$dSão Paulo$gv. 1, n. 8, p. 67-89, jun. 1970",
)
CHAPTER = (
    "100 1# $aCandido, Antonio.",
    "245 12 $aO direito à literatura.",
    "773 0# $aFester, A. C. Ribeiro (org.)$tDireitos humanos$dSão Paulo : Brasiliense, 1989"
    "$gp. 107-126",
)


def cite(*lines, style="abnt", lang="en", language="por", dates="#########", **options):
    """The HTML form, with * for bold and _ for italics."""
    entry = record(*lines, language=language, dates=dates, **options)
    html = citation(entry, built_in(), style, lang, date(2024, 5, 7)).html
    for tag, mark in (("<b>", "*"), ("</b>", "*"), ("<i>", "_"), ("</i>", "_"), ("&amp;", "&")):
        html = html.replace(tag, mark)
    return html


def entry_of(*lines):
    return cite(*lines).partition(" *")[0]


def test_book():
    assert cite(
        *NOVEL, "300 ## $a264p. :$bil.", "490 0# $aProsa ;$v3", "020 ## $a85-357-0455-8"
    ) == (
        "MOLNÁR, Ferenc. *Os meninos da rua Paulo*: romance. Tradução: Paulo Rónai. 2. ed. "
        "São Paulo: Cosac Naify, 2005. 264 p. (Prosa, 3). ISBN 8535704558."
    )


@pytest.mark.parametrize(
    ("line", "entry"),
    [
        ("100 1# $aMelo Neto, João Cabral de,$d1920-1999", "MELO NETO, João Cabral de."),
        ("100 1# $aNeto, João Cabral de Melo", "MELO NETO, João Cabral de."),
        ("100 1# $aPrado, Caio,$cJúnior", "PRADO JÚNIOR, Caio."),
        ("100 1# $aLourenço, Manuel Bergström Filho", "LOURENÇO FILHO, Manuel Bergström."),
        ("100 1# $aCaio Prado Júnior", "PRADO JÚNIOR, Caio."),
        ("100 1# $aNeto, Agostinho", "NETO, Agostinho."),
        ("100 1# $aKing, Martin Luther,$cJr.,$d1929-1968", "KING JR., Martin Luther."),
        ("100 0# $aPlatão.", "PLATÃO."),
        ("110 1# $aBrasil.$bMinistério da Saúde.", "BRASIL. Ministério da Saúde."),
        (
            "110 1# $aSão Paulo (Estado)$bSecretaria da Cultura",
            "SÃO PAULO (Estado). Secretaria da Cultura.",
        ),
        ("110 2# $aFundação Oswaldo Cruz", "FUNDAÇÃO OSWALDO CRUZ."),
        ("700 1# $aFausto, Boris$4org.", "FAUSTO, Boris (org.)."),
        ("700 1# $aFausto, Boris$e(coord.)", "FAUSTO, Boris (coord.)."),
        ("700 1# $aFausto, Boris$4[et al.]", "FAUSTO, Boris _et al._"),
        (
            "111 2# $aCongresso de Leitura$n(IV :$d1983 :$cCampinas)",
            "CONGRESSO DE LEITURA, 4., 1983, Campinas.",
        ),
        (
            "111 2# $a2º Encontro de Escritores$cRecife$d2004",
            "ENCONTRO DE ESCRITORES, 2., 2004, Recife.",
        ),
    ],
)
def test_entry(line, entry):
    assert entry_of(line, "245 10 $aObras") == entry


@pytest.mark.parametrize(
    ("statement", "entry"),
    [
        ("Lilia Schwarcz, Heloisa Starling", "SCHWARCZ, Lilia; STARLING, Heloisa."),
        ("Lilia Schwarcz ; Heloisa Starling", "SCHWARCZ, Lilia; STARLING, Heloisa."),
        ("Heloisa Starling e Lilia Schwarcz", "STARLING, Heloisa; SCHWARCZ, Lilia."),
        ("Lilia Schwarcz, Heloisa Starling (orgs.)", "SCHWARCZ, Lilia; STARLING, Heloisa (org.)."),
        ("Lilia Schwarcz ; Heloisa Starling (orgs.)", "SCHWARCZ, Lilia; STARLING, Heloisa (org.)."),
        ("edited by Lilia Schwarcz and H. Starling", "SCHWARCZ, Lilia; STARLING, Heloisa (ed.)."),
        ("Lilia Schwarcz ; prefácio de Heloisa Starling", "SCHWARCZ, Lilia."),
        ("Lilia Schwarcz ; [tradução: Heloisa Murgel]", "SCHWARCZ, Lilia."),
        ("Lilia Schwarcz ... [et al.]", "SCHWARCZ, Lilia _et al._"),
    ],
)
def test_statement_of_responsibility_gives_missing_roles(statement, entry):
    names = ("700 1# $aSchwarcz, Lilia", "700 1# $aStarling, Heloisa Murgel")
    assert entry_of(f"245 00 $aBrasil /$c{statement}", *names).replace(" Murgel", "") == entry


@pytest.mark.parametrize(
    ("title", "start"),
    [
        ("Manual de redação :$bguia", "MANUAL de redação: guia."),
        ("As mil e uma noites", "AS MIL e uma noites."),
    ],
)
def test_title_entry(title, start):
    assert cite(f"245 00 $a{title}") == f"{start} [_S. l._: _s. n._], [s. d.]."


@pytest.mark.parametrize(
    ("imprint", "text"),
    [
        ("$a[S.l.] :$bGlobo,$c1990", "[_S. l._]: Globo, 1990."),
        ("$aRecife :$b[publisher not identified],$c[1997?]", "Recife: [_s. n._], [1997?]."),
        ("$a[S.l. :$bs.n.,$c199-]", "[_S. l._: _s. n._], [199-]."),
        ("$aRio :$bGlobo ;$aSão Paulo :$bEdusp,$cc1998.", "Rio: Globo; São Paulo: Edusp, c1998."),
        ("$aRio ;$aLisboa :$bGlobo :$bEdusp,$c[19--]", "Rio: Globo: Edusp, [19--]."),
        ("$aReston, Va. :$bUSGS :$bFor sale by GPO,$c1994.", "Reston, Va.: USGS, 1994."),
    ],
)
def test_imprint(imprint, text):
    assert cite("245 00 $aAtlas", f"260 ## {imprint}") == f"ATLAS. {text}"


@pytest.mark.parametrize(
    ("statement", "language", "text"),
    [
        ("[2. ed.]", "por", "2. ed. "),
        ("3 ed. rev. e ampl", "por", "3. ed. rev. e ampl. "),
        ("4ª edição", "por", "4. ed. "),
        ("Fifth edition.", "eng", "5th ed. "),
        ("1. ed.", "por", ""),
        ("Ed. fac-similar", "por", "Ed. fac-similar. "),
    ],
)
def test_edition(statement, language, text):
    assert cite("245 00 $aAtlas", f"250 ## $a{statement}", language=language).startswith(
        f"ATLAS. {text}[_S. l._"
    )


@pytest.mark.parametrize(
    "advisor",
    [
        ["700 1# $aAzevedo, Fernando de$e(orient.)"],
        ["700 1# $aAzevedo, Fernando de$4ths"],
        ["700 1# $aAzevedo, Fernando de", "500 ## $aOrientador: Fernando de Azevedo"],
        ["700 1# $aAzevedo, Fernando de"],
    ],
)
def test_thesis_never_credits_its_advisor(advisor):
    assert cite(*THESIS, *advisor) == (
        "CANDIDO, Antonio. *Os parceiros do Rio Bonito*. 1954. 239 f. "
        "Tese (Doutorado em Ciências Sociais) – Universidade de São Paulo, São Paulo, 1954."
    )


def test_thesis_with_a_coded_note():
    note = "502 ## $bMestrado em Letras$cUniversidade de São Paulo$d1954"
    assert cite(*THESIS[:-1], note).endswith(
        "Dissertação (Mestrado em Letras) – Universidade de São Paulo, São Paulo, 1954."
    )


def test_proceedings():
    assert cite(
        "111 2# $aCongresso de Leitura$n(4. :$d1983 :$cCampinas, SP)",
        "245 10 $aAnais...",
        "260 ## $aCampinas :$bALB,$c1984.",
    ) == ("CONGRESSO DE LEITURA, 4., 1983, Campinas, SP. *Anais* [...]. Campinas: ALB, 1984.")


@pytest.mark.parametrize(("dates", "span"), [("c19399999", "1939- ."), ("d19391996", "1939-1996.")])
def test_serial(dates, span):
    lines = ("022 ## $a0034-723X", "245 00 $aRevista de geografia.", "260 ## $aRio :$bIBGE")
    assert cite(*lines, type="as", dates=dates) == (
        f"REVISTA DE GEOGRAFIA. Rio: IBGE, {span} ISSN 0034-723X."
    )


def test_article_chapter_and_paper():
    assert cite(*ARTICLE, type="ab") == (
        "CANDIDO, Antonio. Dialética da malandragem. *Revista do IEB*, São Paulo, v. 1, n. 8, "
        "p. 67-89, jun. 1970."
    )
    assert cite(*CHAPTER, type="aa") == (
        "CANDIDO, Antonio. O direito à literatura. _In_: FESTER, A. C. Ribeiro (org.). "
        "*Direitos humanos*. São Paulo: Brasiliense, 1989. p. 107-126."
    )
    host = (
        "773 0# $aCongresso de Leitura (4. : 1983 : Campinas)$tAnais...$dCampinas : ALB, 1984$gp. 5"
    )
    assert cite(*CHAPTER[:2], host, type="aa").endswith(
        "_In_: CONGRESSO DE LEITURA, 4., 1983, Campinas. *Anais* [...]. Campinas: ALB, 1984. p. 5."
    )


def test_map():
    assert cite(
        "110 2# $aIBGE.",
        "245 10 $aBahia.",
        "255 ## $aScale 1:600,000 ;$bpolicônica",
        "260 ## $aRio :$bIBGE,$c1994.",
        "300 ## $a1 mapa :$bcolor. ;$c79 x 95 cm.",
        type="em",
    ) == ("IBGE. *Bahia*. Rio: IBGE, 1994. 1 mapa, color., 79 x 95 cm. Escala 1:600.000.")


def test_film():
    lines = (
        "245 00 $aCentral do Brasil$h[gravação de vídeo] /$cdireção de Walter Salles.",
        "260 ## $aRio :$bVideofilmes,$c1998.",
        "300 ## $a1 DVD (106 min) :$bson., color.",
        "700 1# $aSalles, Walter.",
        "700 1# $aCohn, Arthur.$4pro",
        "700 1# $aMontenegro, Fernanda.",
    )
    assert cite(*lines, type="gm") == (
        "CENTRAL do Brasil. Direção: Walter Salles. Produção: Arthur Cohn. Rio: Videofilmes, 1998. "
        "1 DVD (106 min), son., color."
    )
    assert cite(*lines, type="gm", style="apa") == (
        "Salles, W. (Director). (1998). _Central do Brasil_ [Film]. Videofilmes."
    )


def test_music_recording():
    assert cite(
        "100 1# $aBuarque, Chico.$4cmp$4prf",
        "245 10 $aMeus caros amigos.",
        "260 ## $aRio :$bPhilips,$c1976.",
        "300 ## $a1 disco sonoro",
        type="jm",
    ) == (
        "MEUS caros amigos. Compositor e intérprete: Chico Buarque. Rio: Philips, 1976. "
        "1 disco sonoro."
    )


def test_online_item():
    assert cite(
        *NOVEL, "300 ## $a1 online resource (90 pages)", "856 40 $uhttps://example.org/m"
    ).endswith("2005. 90 p. Disponível em: https://example.org/m. Acesso em: 7 maio 2024.")


@pytest.mark.parametrize(
    ("style", "book", "thesis", "article", "chapter"),
    [
        (
            "apa",
            "Molnár, F. (2005). _Os meninos da rua Paulo: Romance_ (P. Rónai, Trans.; 2nd ed.). "
            "Cosac Naify.",
            "Candido, A. (1954). _Os parceiros do Rio Bonito_ [Doctoral dissertation, "
            "Universidade de São Paulo].",
            "Candido, A. (1970). Dialética da malandragem. _Revista do IEB_, _1_(8), 67–89.",
            "Candido, A. (1989). O direito à literatura. In A. C. R. Fester (Ed.), "
            "_Direitos humanos_ (pp. 107–126). Brasiliense.",
        ),
        (
            "mla",
            "Molnár, Ferenc. _Os meninos da rua Paulo: Romance_. Translated by Paulo Rónai, "
            "2nd ed., Cosac Naify, 2005.",
            "Candido, Antonio. _Os parceiros do Rio Bonito_. 1954. Universidade de São Paulo, "
            "PhD dissertation.",
            "Candido, Antonio. “Dialética da malandragem.” _Revista do IEB_, vol. 1, no. 8, "
            "jun. 1970, pp. 67–89.",
            "Candido, Antonio. “O direito à literatura.” _Direitos humanos_, edited by "
            "A. C. Ribeiro Fester, Brasiliense, 1989, pp. 107–126.",
        ),
        (
            "chicago",
            "Molnár, Ferenc. _Os meninos da rua Paulo: Romance_. Translated by Paulo Rónai. "
            "2nd ed. Cosac Naify, 2005.",
            "Candido, Antonio. “Os parceiros do Rio Bonito.” PhD diss., Universidade de São Paulo, "
            "1954.",
            "Candido, Antonio. “Dialética da malandragem.” _Revista do IEB_ 1, no. 8 "
            "(1970): 67–89.",
            "Candido, Antonio. “O direito à literatura.” In _Direitos humanos_, edited by "
            "A. C. Ribeiro Fester. Brasiliense, 1989.",
        ),
    ],
)
def test_other_styles(style, book, thesis, article, chapter):
    assert cite(*NOVEL, style=style) == book
    assert cite(*THESIS, style=style) == thesis
    assert cite(*ARTICLE, style=style, type="ab") == article
    assert cite(*CHAPTER, style=style, type="aa") == chapter


def test_english_title_is_capitalised_and_names_are_joined():
    lines = (
        "100 1# $aSartre, Jean-Paul.",
        "245 14 $aThe idea of a 20th-century DNA :$ba history?",
        "700 1# $aBeauvoir, Simone de.",
    )
    assert cite(*lines, style="mla", language="eng") == (
        "Sartre, Jean-Paul, and Simone de Beauvoir. _The Idea of a 20th-Century DNA: A History?_"
    )
    assert cite(*lines, style="apa").startswith("Sartre, J.-P., & Beauvoir, S. de. (n.d.).")


def test_styles_speak_portuguese():
    assert "Traduzido por Paulo Rónai, 2ª ed." in cite(*NOVEL, style="mla", lang="pt-BR")


def test_record_text_never_becomes_markup():
    entry = record("100 1# $aPoe, E.", "245 10 $a<script>x</script> \x02a\x03\nb")
    found = citation(entry, built_in(), "abnt", "en")
    assert "<b>&lt;script&gt;x&lt;/script&gt; a b</b>" in found.html
    assert "POE, E. <script>x</script> a b." in found.text


def test_unknown_style_is_refused():
    with pytest.raises(BadRequestError, match="style: use one of abnt"):
        cite(*NOVEL, style="vancouver")
