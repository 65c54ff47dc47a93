import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mappings
from api.pages.branding import palette
from tests.pages.reading import KINDS, follow, page, result_ids, words


def test_every_link_and_form_keeps_the_prefix_and_the_chosen_language(sample):
    client = sample.client_with(root_path="/opac")
    for path, status in KINDS.items():
        shown = page(client, f"/opac{path}{'&' if '?' in path else '?'}lang=pt-BR", status)
        assert shown.html["lang"] == "pt-BR"
        for name in ("href", "src", "action", "data-suggest", "data-search"):
            own = [each[name] for each in shown.select(f"[{name}^='/']")]
            assert all(address.startswith("/opac/") for address in own), path
        links = [a["href"] for a in shown.select("a[href^='/']:not([hreflang])")]
        assert [each for each in links if "lang=pt-BR" not in each] == ["/opac/docs"], path
        assert all(form.select("[name=lang][value=pt-BR]") for form in shown("form")), path
        assert not shown.select("[style], style, script:not([src], [type])"), path


def test_language_is_the_browsers_until_one_is_chosen(sample):
    shown = page(sample.client, "/search?q=machado", headers={"Accept-Language": "pt"})
    assert "resultados" in words(shown.h1)
    assert shown.select_one("a[hreflang]")["href"] == "/search?q=machado&lang=en"


def test_every_sentence_is_in_both_languages_with_the_same_blanks():
    for name, sentence in mappings.table("messages/pages").items():
        en, pt = ({p[1] for p in string.Formatter().parse(sentence[x])} for x in mappings.LANGS)
        assert en - {None} == pt - {None}, name


@pytest.mark.parametrize(
    "query",
    ["year_from=2000&year_to=1900", "type=scroll", "sort=size", "cursor=x", "facets=x", "lang=xx"],
)
def test_a_bad_search_can_go_on_without_the_bad_part(sample, query):
    refused = page(sample.client, f"/search?q=machado&{query}", 400)
    assert result_ids(follow(sample.client, refused, "Go on without"))


def test_people_get_error_pages_and_programs_get_problems(sample):
    browser = {"Accept": "text/html,*/*", "Accept-Language": "pt-BR"}
    for path in ("/nowhere", "/records/0", "/authorities/0", "/browse/x", "/facets/x"):
        assert words(page(sample.client, path, 404, headers=browser).h1) == "Página não encontrada"
    for path, headers in (("/nowhere", {}), ("/api/v1/records/0", browser), ("/api/x", browser)):
        response = sample.client.get(path, headers=headers)
        assert response.headers["content-type"] == "application/problem+json"


def test_without_an_index_pages_say_to_try_again(catalogue):
    assert "Try again" in words(page(catalogue.client, "/search?q=a", 503).main)
    assert catalogue.client.get("/").headers["retry-after"] == "5"


def test_pages_are_not_in_the_api_description(sample):
    paths = sample.client.get("/openapi.json").json()["paths"]
    assert not [
        path
        for path in paths
        if not path.startswith(("/api/", "/health", "/metrics", "/sru", "/oai"))
    ]


def test_name_logo_and_colour_are_the_librarys(sample, tmp_path):
    logo = tmp_path / "logo.svg"
    logo.write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    client = sample.client_with(library_name="B & C", library_logo=logo, library_color="#FFE000")
    shown = page(client, "/")
    assert shown.title.string == "B & C"
    assert client.get(shown.select_one(".brand img")["src"]).text == logo.read_text()
    files = [client.get(link["href"]) for link in shown.select("[rel=stylesheet]")]
    assert all("immutable" in each.headers["cache-control"] for each in files)
    assert "--brand:#ffe000" in files[1].text
    assert client.get("/static/base.css?v=old").headers["cache-control"] == "no-cache"
    logo.unlink()
    assert not page(client, "/").select("img")


def _contrast(*colors):
    def light(color):
        parts = [value / 255 for value in bytes.fromhex(color[1:])]
        parts = [p / 12.92 if p <= 0.04045 else ((p + 0.055) / 1.055) ** 2.4 for p in parts]
        return 0.05 + sum(w * p for w, p in zip((0.2126, 0.7152, 0.0722), parts, strict=True))

    return max(map(light, colors)) / min(map(light, colors))


@given(st.binary(min_size=3, max_size=3))
def test_any_colour_gives_readable_text(color):
    made = palette("#" + color.hex())
    assert _contrast(made["brand"], made["on-brand"]) >= 4.5
    for ground in (made["tint"], "#fbeeb5", "#fcebe9"):  # With the marker's and a warning's.
        assert _contrast(made["accent"], ground) >= 4.5
