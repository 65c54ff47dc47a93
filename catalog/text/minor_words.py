"""Articles, prepositions and conjunctions. They are required like any word, but have no other
forms, and cannot alone make a name or be what a query is about."""

_WORDS = (
    "& a an and the of in on for to by with from o os as um uma e de da do das dos em no na para "
    "por com el la los las y del en al le les des du et von van der"
)
MINOR_WORDS = frozenset(_WORDS.split())
