"""A patron's way through the sample catalogue, served under a path prefix."""

import pytest
from playwright.sync_api import expect

from tests.library import SAMPLE, library
from tests.pages.reading import KINDS
from tests.records import record


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with library(tmp_path_factory.mktemp("site")) as made:
        made.load_files(SAMPLE)
        wordy = " ".join(["Interministerial commission of inquiry"] * 8)
        made.load(
            *(
                record(
                    f"245 00 $aWordy {n} {'x' * 80} {wordy * 3}",
                    f"260 ## $a{wordy}",
                    f"520 ## $aHeavy {wordy}",
                    *(f"650 #0 $a{wordy[:80]} {n} {m}" for m in range(10)),
                    *(f"710 2# $a{wordy[:80]} {n} {m}" for m in range(20)),
                    *(f"852 ## $aAnnex {m}$h{'9' * 50}" for m in range(10)),
                    id=f"w{n}",
                    dates=f"s{1800 + 10 * n}####",
                )
                for n in range(21)
            )
        )
        # A pale colour is the hardest to keep readable.
        with made.server(root_path="/opac", library_color="#f2c200") as address:
            yield address + "/opac/"


@pytest.mark.parametrize("javascript", [True, False])
@pytest.mark.parametrize("width", [360, 1280])
def test_from_a_search_to_a_reference(open_page, site, width, javascript):
    page = open_page(site, width=width, javascript=javascript)
    page.goto(".")
    page.get_by_role("link", name="Português").click()
    page.get_by_label("Buscar por").fill("casmurro")
    page.keyboard.press("Enter")
    if width == 360:
        page.get_by_role("link", name="Filtrar").click()
        expect(page.get_by_role("heading", name="Refinar")).to_be_in_viewport()
    page.locator("#facets").get_by_role("link", name="Biblioteca Central").click()
    page.get_by_label("Ano final").fill("1900")
    page.get_by_role("button", name="Aplicar").click()
    expect(page.locator("h1")).to_have_text("1 resultado para “casmurro”")
    expect(page.locator(".chip")).to_have_count(2)

    page.get_by_role("link", name="Dom Casmurro").click()
    expect(page.locator("#holdings")).to_contain_text("869.3 A848d")
    page.get_by_role("link", name="MARC").click()
    page.locator("summary", has_text="008").click()
    expect(page.get_by_role("row", name="35-37")).to_contain_text("Português")
    page.get_by_role("link", name="Como citar").click()
    expect(page.locator("#abnt")).to_contain_text("ASSIS, Machado de. Dom Casmurro.")
    expect(page.get_by_role("button", name="Copiar")).to_have_count(4 if javascript else 0)
    with page.expect_download() as download:
        page.get_by_role("link", name="RIS").click()
    assert "Dom Casmurro" in download.value.path().read_text()


def test_completions_by_keyboard(open_page, site, check_page):
    page = open_page(site, width=360)
    page.goto("help?lang=en")
    box, options = page.get_by_label("Search for"), page.locator("[role=option]")
    box.fill("quincas")
    expect(options).to_have_text(["Quincas Borba Title"])
    box.press("Escape")
    expect(box).to_have_attribute("aria-expanded", "false")
    box.fill("quincas b")
    expect(options).to_have_count(1)
    box.press("ArrowDown")
    check_page(page)
    box.press("Enter")
    expect(page.locator(".hit h2")).to_have_text(["Quincas Borba"])
    assert "lang=en" in page.url


def test_advanced_search_completes_its_boxes(open_page, site):
    page = open_page(site)
    page.goto("advanced")
    page.get_by_label("Author", exact=True).fill("machado")
    page.get_by_role("option", name="Assis, Machado de, 1839-1908").click()
    page.get_by_label("Title", exact=True).fill("borba")
    page.keyboard.press("Enter")
    expect(page.locator(".hit h2")).to_have_text(["Quincas Borba"])


def test_a_bar_of_the_histogram_chooses_its_decade(open_page, site):
    page = open_page(site)
    page.goto("search?q=machado")
    page.locator(".histogram a").first.click()
    expect(page.locator(".chip")).to_contain_text("1880")


def test_a_copied_reference_can_be_pasted(open_page, site):
    page = open_page(site)
    page.goto("records/b001/cite")
    page.get_by_role("button", name="ABNT").click()
    page.get_by_label("Search for").press("ControlOrMeta+v")
    expect(page.get_by_label("Search for")).to_have_value(page.locator("#abnt").inner_text())


@pytest.mark.parametrize(("width", "locale"), [(360, "pt-BR"), (1280, "en-US")])
@pytest.mark.parametrize("path", [*KINDS, "/records/w1"])
def test_every_kind_of_page_is_accessible(open_page, site, check_page, path, width, locale):
    page = open_page(site, width=width, locale=locale)
    assert page.goto("." + path).status == KINDS.get(path, 200)
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    check_page(page)


def test_a_page_of_wordy_results_weighs_under_100_kb(open_page, site):
    page, responses = open_page(site), []
    page.on("response", lambda response: responses.append(response))
    page.goto("search?q=wordy+heavy+commission")
    expect(page.locator(".hit")).to_have_count(20)
    assert {"document", "stylesheet", "script"} <= {r.request.resource_type for r in responses}
    assert sum(len(response.body()) for response in responses) < 100_000
