"""Query syntax, ranking, facets and browsing, written once for both engines."""
