"""An OAI-PMH response, split into its envelope and the bytes of its records.

Only the envelope is parsed here, and strictly: a lenient parser would take half a response for a
whole one. The records go to the same reader as those of a file, so a damaged one costs only itself.
"""

import re
from typing import NamedTuple

from lxml import etree

from catalog.errors import FicharioError

OAI = "{http://www.openarchives.org/OAI/2.0/}"

_METADATA = re.compile(rb"<(/?)(?:[\w.-]{1,40}+:)?metadata(?:\s[^<>]{0,2000}+)?(?<!/)>")


class HarvestError(FicharioError):
    """The server cannot be harvested. Nothing was stored."""


class Item(NamedTuple):
    identifier: str
    datestamp: str
    metadata: bytes | None  # None for a deleted record.


class Envelope:
    def __init__(self, body: bytes) -> None:
        #: The response with a number in the place of each record.
        self.xml, self._records = _set_apart(body.lstrip())
        parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)
        try:
            self.root = etree.fromstring(self.xml, parser)
        except etree.XMLSyntaxError as error:
            if b"OAI-PMH" in self.xml[:2000] and b"<html" not in self.xml[:2000].lower():
                raise HarvestError(f"The response is damaged or cut short: {error.msg}.") from None
            raise _foreign() from None
        if self.root.tag != f"{OAI}OAI-PMH":
            raise _foreign()
        document = self.root.getroottree().docinfo
        if document.doctype:
            raise HarvestError("The response has a DOCTYPE, which OAI-PMH does not allow.")
        self.encoding = document.encoding

    def text(self, name: str) -> str:
        return (self.root.findtext(f".//{OAI}{name}") or "").strip()

    def formats(self) -> dict[str, str]:
        """Each prefix that the server lists, and its namespace."""
        return {
            _text(each, "metadataPrefix"): _text(each, "metadataNamespace")
            for each in self.root.iter(f"{OAI}metadataFormat")
        }

    def items(self) -> list[Item]:
        listed = self.root.find(f"{OAI}ListRecords")
        if listed is None:
            raise HarvestError("The server's answer to ListRecords has no list.")
        items = []
        for record in listed.iterfind(f"{OAI}record"):
            header = record.find(f"{OAI}header")
            if header is None or not (identifier := _text(header, "identifier")):
                raise HarvestError("The server sent a record with no identifier.")
            metadata = self._records.get(_text(record, "metadata"), b"")
            deleted = header.get("status") == "deleted"
            items.append(
                Item(identifier, _text(header, "datestamp"), None if deleted else metadata)
            )
        return items


def _foreign() -> HarvestError:
    return HarvestError(
        "The answer is not OAI-PMH 2.0. Check the address: Koha's ends in /cgi-bin/koha/oai.pl, "
        "and Fichário's in /oai."
    )


def _text(parent: etree._Element, name: str) -> str:
    return (parent.findtext(OAI + name) or "").strip()


def _set_apart(body: bytes) -> tuple[bytes, dict[str, bytes]]:
    kept, records = [], dict[str, bytes]()
    start = depth = 0
    for tag in _METADATA.finditer(body):
        depth += -1 if tag[1] else 1
        if depth == 1 and not tag[1]:
            kept.append(body[start : tag.end()])
            start = tag.end()
        elif depth == 0 and tag[1]:
            number = str(len(records))
            records[number] = body[start : tag.start()]
            kept.append(number.encode())
            start = tag.start()
    return b"".join([*kept, body[start:]]), records
