"""References to a public record: in four styles, as files, and as metadata for other software."""

from datetime import date
from typing import Any

from catalog.display.citations import files, metadata
from catalog.display.citations.abnt import abnt
from catalog.display.citations.apa import apa
from catalog.display.citations.files import REFERENCE_FORMATS, ReferenceFormat
from catalog.display.citations.humanities import chicago, mla
from catalog.display.citations.markup import Citation, rendered
from catalog.display.citations.work import work_of
from catalog.errors import BadRequestError
from catalog.marc.profile import Profile
from catalog.marc.record import Record
from mappings import Lang

__all__ = [
    "REFERENCE_FORMATS",
    "STYLES",
    "Citation",
    "ReferenceFormat",
    "citation",
    "coins",
    "csl_item",
    "dublin_core",
    "json_ld",
    "reference_file",
]

STYLES = ("abnt", "apa", "mla", "chicago")
_TRANSLATED_STYLES = {"apa": apa, "mla": mla, "chicago": chicago}
_WRITERS = {"ris": files.ris, "bibtex": files.bibtex, "csl-json": files.csl_json}


def citation(
    record: Record, profile: Profile, style: str, lang: Lang, accessed: date | None = None
) -> Citation:
    """ABNT is always in Portuguese, and dates its access to an online item: today, by default."""
    if style not in STYLES:
        raise BadRequestError("style", f"use one of {', '.join(STYLES)}")
    work = work_of(record, profile)
    if style == "abnt":
        return rendered(abnt(work, accessed or date.today()))
    return rendered(_TRANSLATED_STYLES[style](work, lang))


def reference_file(
    record: Record, profile: Profile, record_id: str, format: str, url: str | None = None
) -> str:
    """The text of a file. `url`, the record's page, serves if the item is not online."""
    if format not in _WRITERS:
        raise BadRequestError("format", f"use one of {', '.join(REFERENCE_FORMATS)}")
    return _WRITERS[format](work_of(record, profile), record_id, url)


def csl_item(
    record: Record, profile: Profile, record_id: str, url: str | None = None
) -> dict[str, Any]:
    """The record as one item of CSL-JSON."""
    return files.csl(work_of(record, profile), record_id, url)


def json_ld(record: Record, profile: Profile, url: str | None) -> dict[str, Any]:
    """The record in schema.org's terms. A page must escape `<` when it embeds this."""
    return metadata.schema_org(work_of(record, profile), url)


def coins(record: Record, profile: Profile, url: str | None) -> str:
    """The `title` of a `<span class="Z3988">`, from which Zotero saves the record."""
    return metadata.context_object(work_of(record, profile), url)


def dublin_core(record: Record, profile: Profile) -> list[tuple[str, str]]:
    """Simple Dublin Core as (element, text). The text has no character that XML forbids."""
    return metadata.dublin_core_elements(work_of(record, profile))
