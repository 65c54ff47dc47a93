import re

import pytest
import typer.main

from api.app import create_app
from catalog.search.facets import facet_names
from catalog.settings import Settings
from cli.main import app
from tests.records import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


@pytest.mark.parametrize("name", Settings.model_fields)
def test_each_setting_is_documented(name):
    assert re.search(f"`{name}`|^{name} = |FICHARIO_{name.upper()}", MANUAL, re.MULTILINE)


@pytest.mark.parametrize("name", facet_names())
def test_each_facet_is_documented(name):
    assert f"`{name}`" in (ROOT / "docs" / "facets.md").read_text(encoding="utf-8")


def test_each_command_is_documented():
    commands = typer.main.get_command(app).commands
    assert [name for name in commands if f"fichario {name}" not in MANUAL] == []


def test_each_route_is_documented():
    paths = create_app(Settings(staff_token="a long and secret token")).openapi()["paths"]
    assert [path for path in paths if path.removeprefix("/api/v1/staff/") not in MANUAL] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text(encoding="utf-8")
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target
