"""Single pieces, from 876-878 and from the barcodes of 852 and 863-865."""

from dataclasses import dataclass

import mappings
from catalog.holdings.locations import Site, barcode
from catalog.holdings.pattern import meanings
from catalog.holdings.statements import TAGS, UnitKind, coded, links
from catalog.holdings.wording import span_text
from catalog.marc.profile import Profile
from catalog.marc.record import Field
from catalog.text.tokens import fold
from mappings import Lang


@dataclass(frozen=True)
class Item:
    """One physical piece. Its status is as of the last load, not live availability."""

    kind: UnitKind
    barcode: str
    copy: str
    volume: str
    status: str  # In words; empty where the record states none.
    # Of withdrawn, lost, damaged, not_for_loan, on_loan and available.
    status_codes: list[str]
    temporary_location: str
    notes: list[str]


def items(site: Site, profile: Profile, lang: Lang) -> list[Item]:
    found = []
    for kind, tags in TAGS.items():
        spans = coded(site.data, kind)
        by_link = {link: span for link, span, _ in spans}
        for field in site.data.get(tags[3]):
            linked = [span_text(by_link[link], lang) for link in links(field) if link in by_link]
            found.append(_item(kind, field, field.first("3") or ", ".join(linked), profile, lang))
        pieces = [(field, span_text(span, lang)) for _, span, field in spans if barcode(field)]
        if kind == "basic" and barcode(site.place):
            pieces.append((site.place, site.place.first("3")))
        listed = {item.barcode for item in found}
        found += [
            Item(kind, barcode(field), field.first("t"), volume, "", [], "", [])
            for field, volume in pieces
            if barcode(field) not in listed
        ]
    return found


def _item(kind: UnitKind, field: Field, volume: str, profile: Profile, lang: Lang) -> Item:
    codes, words = [], []
    for status in field.values("j"):
        if code := meanings("statuses").get(fold(status)):
            codes.append(code)
            words.append(mappings.say(f"holdings.status_{code}", lang))
        elif not status.isdigit():  # A system's own number tells a patron nothing.
            words.append(status)
    elsewhere = ", ".join(profile.locations.get(code, code) for code in field.values("l"))
    status = "; ".join(dict.fromkeys(words))
    notes = field.values("hz")
    return Item(kind, barcode(field), field.first("t"), volume, status, codes, elsewhere, notes)
