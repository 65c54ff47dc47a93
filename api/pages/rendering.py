"""From a template to a page.

Templates are looked for in `api/pages/templates`, then in `api/staff/templates`. Each one gets:

- `lang`, `settings` and `request`;
- `t("name", **details)`, a sentence of `messages/pages.toml`, or of another file as `"file.name"`;
- `counted("name", n)`, the sentence `name_one` or `name_many`, with `{count}` in it;
- `url("/path", **parameters)` and `static("file")`, addresses under the path prefix;
- `number(n)`, `day(moment)` and `short_day(date)`, as the language writes them;
- `kept`, the ids in the patron's list, `has_live_status`, and the library's `own_fields`;
- the filters `record_path` and `authority_path`, from an id to its page's path; `direction`, for
  the `dir` of a text; `dashed`, for headings; `marked`, which cuts a text and marks words; and
  `hue`, the number of a drawn cover's colour.
"""

import re
import zlib
from datetime import date, datetime
from functools import partial
from pathlib import Path
from typing import Any

from babel.dates import format_date
from fastapi import Request
from fastapi.responses import HTMLResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from api.context import catalogue_of, language_of, record_path, settings_of
from api.middleware.headers import CONTENT_POLICY
from api.pages import branding
from api.pages.addresses import Addresses, authority_path
from api.pages.assets import fingerprint, static_path
from api.pages.kept import kept_ids
from api.pages.marking import dashed, marked
from catalog.display.scripts import direction
from mappings import Lang, say, written_number

_API = Path(__file__).parent.parent
# Covers are on any site that a record names, and cover services redirect to others.
_POLICY_WITH_COVERS = CONTENT_POLICY.replace("img-src 'self'", "img-src 'self' https: http:")
_HUES = 8  # As many as catalogue.css has.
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
    hue=lambda title: zlib.crc32(title.encode(errors="replace")) % _HUES,
)


def _sentence(lang: Lang, key: str, /, **details: object) -> str:
    return say(key if "." in key else f"pages.{key}", lang, **details)


def _counted(lang: Lang, key: str, count: int, /, **details: object) -> str:
    form = "one" if count == 1 else "many"
    return _sentence(lang, f"{key}_{form}", count=written_number(count, lang), **details)


def _day(lang: Lang, moment: datetime) -> str:
    return format_date(moment.astimezone(), "long", locale=lang.replace("-", "_"))


def short_day(lang: Lang, day: date) -> str:
    return format_date(day, "medium" if lang == "en" else "short", locale=lang.replace("-", "_"))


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
        "logo": branding.logo_path(request),
        "t": partial(_sentence, lang),
        "counted": partial(_counted, lang),
        "number": partial(written_number, lang=lang),
        "day": partial(_day, lang),
        "short_day": partial(short_day, lang),
        "own_fields": catalogue_of(request).own_fields,
        "kept": kept_ids(request),
        "has_live_status": any(each.live_status for each in (settings, *settings.systems.values())),
    }
    return _FORBIDDEN.sub("", _TEMPLATES.get_template(template).render(shared | context)).encode()


def render(request: Request, template: str, status: int = 200, **context: Any) -> HTMLResponse:
    headers = {"Content-Language": language_of(request), "Vary": "Cookie"}
    if not template.startswith("staff/"):
        headers["Content-Security-Policy"] = _POLICY_WITH_COVERS
    return HTMLResponse(filled(request, template, **context), status, headers)
