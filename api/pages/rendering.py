"""From a template to a page.

Templates are looked for in `api/pages/templates`, then in `api/staff/templates`. Each one gets:

- `lang`, `settings` and `request`;
- `t("name", **details)`, a sentence of `messages/pages.toml`, or of another file as `"file.name"`;
- `counted("name", n)`, the sentence `name_one` or `name_many`, with `{count}` in it;
- `url("/path", **parameters)` and `static("file")`, addresses under the path prefix;
- `number(n)` and `day(moment)`, as the language writes them;
- the filters `record_path` and `authority_path`, from an id to its page's path; `direction`, for
  the `dir` of a text; `dashed`, for headings; and `marked`, which cuts a text and marks words.
"""

import re
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from babel.dates import format_date
from fastapi import Request
from fastapi.responses import HTMLResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from api.context import language_of, record_path, settings_of
from api.pages import branding
from api.pages.addresses import Addresses, authority_path
from api.pages.assets import fingerprint, static_path
from api.pages.marking import dashed, marked
from catalog.display.scripts import direction
from mappings import Lang, say

_API = Path(__file__).parent.parent
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_TEMPLATES = Environment(
    loader=FileSystemLoader([_API / "pages" / "templates", _API / "staff" / "templates"]),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(
    record_path=record_path,
    authority_path=authority_path,
    direction=direction,
    marked=marked,
    dashed=dashed,
)


def _sentence(lang: Lang, key: str, /, **details: object) -> str:
    return say(key if "." in key else f"pages.{key}", lang, **details)


def _number(lang: Lang, value: int) -> str:
    return f"{value:,}".replace(",", "," if lang == "en" else ".")


def _counted(lang: Lang, key: str, count: int, /, **details: object) -> str:
    form = "one" if count == 1 else "many"
    return _sentence(lang, f"{key}_{form}", count=_number(lang, count), **details)


def _day(lang: Lang, moment: datetime) -> str:
    return format_date(moment.astimezone(), "long", locale=lang.replace("-", "_"))


def filled(request: Request, template: str, /, **context: Any) -> bytes:
    """The template's text, without the characters that HTML and XML cannot hold."""
    lang, settings, url = language_of(request), settings_of(request), Addresses(request)
    shared = {
        "request": request,
        "lang": lang,
        "settings": settings,
        "url": url,
        "static": lambda name: url.root + static_path(name),
        "theme_version": fingerprint(branding.theme(settings).encode()),
        "has_logo": branding.has_logo(settings),
        "t": partial(_sentence, lang),
        "counted": partial(_counted, lang),
        "number": partial(_number, lang),
        "day": partial(_day, lang),
    }
    return _FORBIDDEN.sub("", _TEMPLATES.get_template(template).render(shared | context)).encode()


def render(request: Request, template: str, status: int = 200, **context: Any) -> HTMLResponse:
    headers = {"Content-Language": language_of(request)}
    return HTMLResponse(filled(request, template, **context), status, headers)
