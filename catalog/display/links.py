"""Online links (856), and which addresses are safe to offer as links."""

import re
from dataclasses import dataclass
from urllib.parse import quote

from catalog.marc.links import WHOLE_ITEM, Relation, link_relation
from catalog.marc.record import Field, Record
from mappings import Lang, say

_WITH_SCHEME = re.compile(r"(?:https?|ftp)://[^\s/\\?#]+(?:[/?#].*)?", re.IGNORECASE)
_BARE_HOST = re.compile(r"(?:[\w-]+\.)+([^\W\d_]{2,24})(?::[0-9]{1,5})?(?:[/?#].*)?")
_FILE_ENDINGS = frozenset(
    {"pdf", "doc", "docx", "htm", "html", "jpg", "jpeg", "png", "gif", "txt", "epub", "zip"}
)
_DOI = re.compile(r"(?:doi: ?)?(10\.[0-9]{4,9}/\S+)", re.IGNORECASE)
_IN_TEXT = re.compile(r"\b(?:(?:https?|ftp)://|www\.)[^\s<>\"]+", re.IGNORECASE)
_UNSAFE = re.compile(r"[\x00-\x20\x7f\"<>\\`{}\x85\xa0\u2028\u2029]")
_LONGEST = 4000


@dataclass
class OnlineLink:
    """An address on the web, with what it leads to."""

    url: str
    """Always http, https or ftp."""
    label: str
    """The record's own words for the link, else those for its relation."""
    relation: Relation
    """`resource` and `version` are the item itself, whole."""
    note: str | None = None


def safe_url(text: str) -> str | None:
    """The address if it is http, https or ftp. A bare host or DOI gets its scheme."""
    text = text.strip().strip("\u200e\u200f ")
    if text.startswith("<"):
        text = text[1:].removesuffix(">")
    if len(text) > _LONGEST:
        return None
    if not _WITH_SCHEME.fullmatch(text):
        if doi := _DOI.fullmatch(text):
            return "https://doi.org/" + quote(doi[1], safe="/:;()%", errors="replace")
        text = text.removeprefix("//")
        host = _BARE_HOST.fullmatch(text)
        if not host or host[1].lower() in _FILE_ENDINGS:
            return None
        text = ("ftp://" if text.startswith("ftp.") else "http://") + text
    return _UNSAFE.sub(lambda match: quote(match[0]), text)


def url_in(text: str) -> str | None:
    """The first address that is typed into a note."""
    match = _IN_TEXT.search(text)
    if not match:
        return None
    address = match[0].rstrip(".,;:]")
    return safe_url(address if "(" in address else address.rstrip(").,"))


def _urls(field: Field) -> list[str]:
    if addresses := field.values("u"):
        # Some cataloguers paste a whole HTML link.
        found = (
            url_in(each) if each[:3].lower() == "<a " else safe_url(each) for each in addresses
        )
        return list(filter(None, found))
    # Before $u, an address was given as host, path and file name.
    host = field.first("a")
    if host and field.ind1 not in "023":  # Not e-mail, telnet or dial-up.
        path = "/".join([host, *(part.strip("/") for part in field.values("df"))])
        if url := safe_url(f"ftp://{path}" if field.ind1 == "1" and "://" not in host else path):
            return [url]
    return [url] if (url := safe_url(field.first("g")) or url_in(field.text("yz3"))) else []


def relation_label(relation: Relation, lang: Lang) -> str:
    return say(f"display.link_{relation}", lang)


def field_links(field: Field, lang: Lang) -> list[OnlineLink]:
    """One link for each safe address of an 856 or 857."""
    label = ": ".join(filter(None, (field.text(code).rstrip(" :") for code in "3y")))
    links = []
    for url in _urls(field):
        relation = link_relation(field, url)
        note = field.text("zln" if field.tag == "857" else "zn") or None
        links.append(OnlineLink(url, label or relation_label(relation, lang), relation, note))
    return links


def online_links(record: Record, lang: Lang) -> list[OnlineLink]:
    """The links of a bibliographic or holdings record, in its order, each address once."""
    links: dict[str, OnlineLink] = {}
    for field in record.get("856", "857"):
        for link in field_links(field, lang):
            links.setdefault(link.url, link)
    return list(links.values())


def online_url(record: Record) -> str | None:
    """The first address of the item itself: never its contents, cover or a related page."""
    for field in record.by_tag.get("856", ()):
        for url in _urls(field):
            if link_relation(field, url) in WHOLE_ITEM:
                return url
    return None
