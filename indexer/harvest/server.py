"""The questions that a harvest asks of an OAI-PMH server."""

from collections.abc import Iterator
from datetime import UTC, datetime
from importlib.metadata import version

import httpx2
from oaipmh_scythe import NoRecordsMatch, OAIPMHException, RetryConfig, Scythe

from catalog.errors import FicharioError
from indexer.harvest.envelope import Envelope, HarvestError
from indexer.harvest.transport import BoundedClient, Bounds

# The first also has copies, where a server offers it.
_MARC_PREFIXES = ("marc21_withholdings", "marc21", "marcxml", "marc", "oai_marc21")
_MARC_NAMESPACE = "loc.gov/MARC21/slim"
_OWN_ARGUMENTS = {"verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier"}


class Server(Scythe):
    """`url` is the address without any password or arguments of the protocol."""

    def __init__(self, address: str, bounds: Bounds) -> None:
        try:
            given = httpx2.URL(address.strip())
        except httpx2.InvalidURL:
            given = httpx2.URL()
        if given.scheme not in ("http", "https") or not given.host:
            raise FicharioError("The server's address must start with http:// or https://.")
        kept = tuple(pair for pair in given.params.multi_items() if pair[0] not in _OWN_ARGUMENTS)
        base = given.copy_with(userinfo=b"", query=None, fragment=None)
        self.url = str(base.copy_merge_params(kept) if kept else base)
        retries = RetryConfig(
            max_retries=bounds.retries,
            retry_on_transport_error=True,
            initial_backoff=bounds.first_backoff,
        )
        super().__init__(str(base), retry_config=retries)
        self._bounded = BoundedClient(
            params=kept,
            auth=(given.username, given.password) if given.username else None,
            headers={"User-Agent": f"fichario/{version('fichario')}", "Accept-Encoding": "gzip"},
            timeout=httpx2.Timeout(bounds.silence, connect=30),
        )
        self._bounded.bounds = bounds

    @property
    def client(self) -> httpx2.Client:
        return self._bounded

    def close(self) -> None:
        self._bounded.close()

    def ask(self, verb: str, **arguments: str) -> Envelope:
        """Of the protocol's errors, only NoRecordsMatch is left to the caller."""
        try:
            response = self.harvest({"verb": verb, **arguments})
        except OAIPMHException as error:
            if isinstance(error, NoRecordsMatch) and verb == "ListRecords":
                raise
            cause = f"{type(error).__name__}: {str(error).strip()[:300]}".rstrip(":. ")
            raise HarvestError(f"The server refuses {verb} ({cause}).") from None
        except httpx2.HTTPStatusError:
            raise HarvestError("The server is still busy. Harvest later.") from None
        except (httpx2.HTTPError, httpx2.InvalidURL) as error:
            cause = str(error).rstrip(".") or type(error).__name__
            raise HarvestError(f"The connection failed: {cause}.") from None
        envelope: Envelope = response.http_response.extensions["envelope"]
        return envelope

    def clock(self) -> tuple[str, bool]:
        """The server's time, and whether it takes dates to the second."""
        answer = self.ask("Identify")
        try:
            now = utc(answer.text("responseDate"))
        except ValueError:
            raise HarvestError("The server's responseDate is not a date.") from None
        return now, "hh" in answer.text("granularity").lower()

    def marc_prefix(self) -> str:
        formats = self.ask("ListMetadataFormats").formats()
        named = [p for usual in _MARC_PREFIXES for p in formats if p.lower() == usual]
        described = [p for p, namespace in formats.items() if _MARC_NAMESPACE in namespace]
        if not named + described:
            raise HarvestError(
                f"The server offers no MARCXML, only: {', '.join(formats)[:300]}. If one of these "
                "is MARCXML, name it with --metadata-prefix."
            )
        return (named + described)[0]

    def pages(self, selection: dict[str, str]) -> Iterator[Envelope]:
        while selection:
            try:
                page = self.ask("ListRecords", **selection)
            except NoRecordsMatch:  # Also how some servers end a list.
                return
            yield page
            token = page.text("resumptionToken")
            selection = {"resumptionToken": token} if token else {}


def utc(text: str) -> str:
    """A date or time as OAI-PMH writes it. Without a zone it is taken as UTC."""
    moment = datetime.fromisoformat(text)
    try:
        moment = moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
    except OverflowError as error:
        raise ValueError(text) from error
    return moment.isoformat(timespec="seconds").replace("+00:00", "Z")
