"""Authority records: what they establish, which headings they control, and their references."""

from catalog.authority.keys import link_keys
from catalog.authority.linking import Ambiguous, Link, Match, link
from catalog.authority.model import Authority, Form, Related, Role, authority_of
from catalog.authority.references import Reference, references, relation_label
from catalog.authority.view import (
    AuthorityNote,
    AuthorityView,
    NotePart,
    RelatedHeading,
    authority_view,
)

__all__ = [
    "Ambiguous",
    "Authority",
    "AuthorityNote",
    "AuthorityView",
    "Form",
    "Link",
    "Match",
    "NotePart",
    "Reference",
    "Related",
    "RelatedHeading",
    "Role",
    "authority_of",
    "authority_view",
    "link",
    "link_keys",
    "references",
    "relation_label",
]
