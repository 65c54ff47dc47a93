"""Addresses within the site: under its path prefix, and in the language that was chosen."""

from collections.abc import Collection, Iterable, Mapping
from urllib.parse import quote, urlencode

from fastapi import Request

from api.context import language_of, settings_of
from api.middleware.paths import own_path

Pairs = list[tuple[str, str]]


def pairs_of(parameters: Mapping[str, object]) -> Pairs:
    """A list gives a repeated parameter. None and empty text give none."""
    pairs: Pairs = []
    for name, given in parameters.items():
        values = given if isinstance(given, list | tuple) else [given]
        pairs += [(name, str(value)) for value in values if value is not None and value != ""]
    return pairs


def with_query(path: str, pairs: Iterable[tuple[str, str]]) -> str:
    query = urlencode(list(pairs), safe=",:")
    return f"{path}?{query}" if query else path


def authority_path(authority_id: str) -> str:
    return "/authorities/" + quote(authority_id, safe="")


class Addresses:
    """Called with a path and parameters, it gives what to put in `href`."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self.root = settings_of(request).root_path
        self.chosen_lang = language_of(request) if request.query_params.get("lang") else None

    def __call__(self, path: str, /, **parameters: object) -> str:
        return with_query(self.root + path, self.fields(**parameters))

    def fields(self, **parameters: object) -> Pairs:
        """The same parameters, as a form's hidden fields."""
        return pairs_of(parameters | {"lang": self.chosen_lang})

    def here(self, without: Collection[str] = (), **parameters: object) -> str:
        """This very page, with some of its parameters taken away or replaced."""
        given = self._request.query_params.multi_items()
        kept = [pair for pair in given if pair[0] not in without and pair[0] not in parameters]
        # A path that began with two slashes would name another site.
        path = "/" + quote(own_path(self._request.scope), safe="/%").lstrip("/")
        return with_query(self.root + path, kept + pairs_of(parameters))
