"""Authority records: what they establish, which headings they control, and their references."""

from catalog.authority.keys import link_keys
from catalog.authority.linking import Ambiguous, Link, Match, link
from catalog.authority.model import Authority, Form, Related, Role, authority_of

__all__ = [
    "Ambiguous",
    "Authority",
    "Form",
    "Link",
    "Match",
    "Related",
    "Role",
    "authority_of",
    "link",
    "link_keys",
]
