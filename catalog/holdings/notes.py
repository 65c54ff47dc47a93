"""The public notes of a location, with its coded policies put into words."""

import re

import mappings
from catalog.holdings.locations import Site
from catalog.marc.record import Kind
from catalog.marc.sources import codes_by_tag
from mappings import Lang

_PART = re.compile(r"([lp])([1-9 ]?)([mwyeis])")


def fixed_data(site: Site) -> tuple[str, str]:
    """The type of holdings (leader/06) and the 008. Embedded holdings keep both in an 841."""
    source = site.source
    if source.kind is Kind.HOLDINGS:
        return source.leader[6], source.control("008").ljust(32)
    embedded = dict(field.subfields) if (field := source.first("841")) else {}
    return embedded.get("a", "").strip()[:1], embedded.get("b", "").ljust(32)


def notes(site: Site, lang: Lang) -> list[str]:
    found = site.place.values("egqz")
    for code in site.place.values("f"):
        if part := _part(code, lang):
            found.append(mappings.say("holdings.here", lang, part=part))
    # The notes of a bibliographic record are shown with its description.
    own = site.source if site.source.kind is Kind.HOLDINGS else site.data
    for tag, codes in codes_by_tag(mappings.table("holdings")["notes"]).items():
        found += filter(None, (field.text(codes) for field in own.get(tag)))
    return found + _policies(*fixed_data(site), lang)


def _policies(kind: str, fixed: str, lang: Lang) -> list[str]:
    keys = [f"lending_{fixed[20]}"]
    # Systems fill in receipt and completeness for single books too, where they mean nothing.
    if kind == "y" or fixed[6] == "3":
        keys.append(f"receipt_{fixed[6]}")
    if kind in ("v", "y"):
        keys.append(f"completeness_{fixed[16]}")
    known = mappings.table("messages/holdings")
    found = [mappings.say(f"holdings.{key}", lang) for key in keys if key in known]
    if part := _part(fixed[13:16], lang):
        found.append(mappings.say("holdings.kept", lang, part=part))
    elif fixed[12] == "6":
        found.append(mappings.say("holdings.kept_briefly", lang))
    return found


def _part(code: str, lang: Lang) -> str:
    """`l2y` is the latest two years."""
    match = _PART.fullmatch(code)
    if not match:
        return ""
    policy, count, unit = match.groups()
    number = "one" if count.strip() in ("", "1") else "many"
    amount = mappings.say(f"holdings.{number}_{unit}", lang, count=count)
    return mappings.say(f"holdings.part_{policy}", lang, amount=amount)
