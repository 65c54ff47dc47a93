"""HTTP for the OAI-PMH client, with a bound on all that a server can make it read or wait for."""

import math
import time
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any, NamedTuple

import httpx2

from indexer.harvest.envelope import Envelope, HarvestError


class Bounds(NamedTuple):
    """Sizes are in bytes, and times in seconds."""

    response_bytes: int = 64 * 2**20
    response_time: float = 900
    silence: float = 300
    redirects: int = 5
    retries: int = 5
    first_backoff: float = 1  # Doubled with each retry of a broken connection.
    usual_wait: int = 10
    longest_wait: int = 900
    idle_pages: int = 1000  # In a row, with no record that had not come before.
    records: int = 20_000_000
    total_bytes: int = 100 * 2**30


_BUSY = (429, 502, 503, 504)


class BoundedClient(httpx2.Client):
    """Its responses hold only the envelope, which is also in their `extensions`.

    Every way of being busy becomes a 503 with a wait in seconds, the one that Scythe honours.
    """

    bounds = Bounds()

    def send(self, request: httpx2.Request, **options: Any) -> httpx2.Response:
        options |= {"stream": True, "follow_redirects": False}
        for _ in range(self.bounds.redirects + 1):
            response = super().send(request, **options)
            try:
                if response.next_request is None:
                    return self._digested(response)
            finally:
                response.close()
            if response.next_request.url.scheme not in ("https", request.url.scheme):
                scheme = response.next_request.url.scheme
                raise HarvestError(f"The server redirects to {scheme}:, which is not followed.")
            if response.next_request.url.host != request.url.host:
                options["auth"] = None
            request = response.next_request
        raise HarvestError(f"The server redirects more than {self.bounds.redirects} times.")

    def _digested(self, response: httpx2.Response) -> httpx2.Response:
        if response.status_code in _BUSY:
            wait = str(self._wait(response.headers.get("retry-after", "")))
            return httpx2.Response(503, headers={"retry-after": wait}, request=response.request)
        try:
            envelope = Envelope(self._body(response))
            # Some servers send the protocol's own errors with a status of 4XX.
            readable = response.is_success or envelope.root.find("{*}error") is not None
        except HarvestError:
            if response.is_success:
                raise
            readable = False
        if not readable:
            status = response.status_code
            raise HarvestError(
                f"The server answers {status} {httpx2.codes.get_reason_phrase(status)}."
            )
        return httpx2.Response(
            200, content=envelope.xml, request=response.request, extensions={"envelope": envelope}
        )

    def _body(self, response: httpx2.Response) -> bytes:
        # One layer of gzip unpacks in pieces of a bounded size. Others need not.
        if response.headers.get("content-encoding", "gzip").lower() not in ("gzip", "identity"):
            raise HarvestError("The response is compressed in a way that was not asked for.")
        body, bounds, started = bytearray(), self.bounds, time.monotonic()
        for chunk in response.iter_bytes():
            body += chunk
            if len(body) > bounds.response_bytes:
                raise HarvestError(
                    f"A response has over {bounds.response_bytes:,} bytes. Have the server send "
                    "fewer records at a time."
                )
            if time.monotonic() - started > bounds.response_time:
                raise HarvestError(f"A response took over {bounds.response_time:g} seconds.")
        return bytes(body)

    def _wait(self, retry_after: str) -> int:
        try:
            wait = float(retry_after)
        except ValueError:
            try:
                until = parsedate_to_datetime(retry_after)
                wait = (
                    until.replace(tzinfo=until.tzinfo or UTC) - datetime.now(UTC)
                ).total_seconds()
            except (ValueError, OverflowError):
                wait = self.bounds.usual_wait
        if not wait <= self.bounds.longest_wait:
            raise HarvestError(
                f"The server is busy, and asks for a wait of over {self.bounds.longest_wait} "
                "seconds. Harvest later."
            )
        return math.ceil(max(wait, 0))
