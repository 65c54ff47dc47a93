"""Calls to the cluster. Every failure becomes an error that names its cause and no credential."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import urllib3
from opensearchpy import exceptions

from catalog.engines.opensearch.client import open_client
from catalog.errors import EngineError
from catalog.settings import Settings

BUSY = (429, 502, 503, 504)
_CONNECT_SECONDS = 2
# Writing may take this many times as long as a search.
_WRITE_PATIENCE = 12
_NOT_OPENSEARCH = "did not answer in JSON: check FICHARIO_OPENSEARCH_URL"
# A node that leaves between finding hits and fetching them fails the search. A replica can answer.
_NODE_LEFT = ("node_disconnected", "node_not_connected", "node_closed")
# Words in a refusal that comes from a setting of the cluster, and what to do about it.
_ADVICE = {
    "search.allow_expensive_queries": (
        "The cluster forbids expensive queries, and completions, browse lists and truncated words "
        "need them: set search.allow_expensive_queries to true"
    ),
    "too_many_buckets": (
        "The cluster limits buckets, and facets and browse lists need more: return "
        "search.max_buckets to its default of 65535"
    ),
}


class RefusedError(EngineError):
    """The cluster, or a proxy before it, answered with an error."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


class TimedOutError(EngineError):
    """No answer came in time. What was asked may still be done."""


def pauses() -> Iterator[float]:
    """Seconds to wait before each new attempt: nearly a minute in all."""
    return (0.1 * 2**attempt for attempt in range(9))


def cause(error: Any) -> str:
    """The innermost reason in one of OpenSearch's error objects."""
    if not isinstance(error, dict):
        return str(error)[:500]
    failures = error.get("failed_shards")
    if inner := failures[0].get("reason") if failures else error.get("caused_by"):
        # A mapping error names the field only in its outer layer.
        named = error.get("type") == "mapper_parsing_exception"
        return f"{error.get('reason')}: {cause(inner)}" if named else cause(inner)
    return _with_advice(f"{error.get('type')}: {error.get('reason')}"[:500])


def _with_advice(reason: str) -> str:
    return next(
        (f"{reason} {advice}" for sign, advice in _ADVICE.items() if sign in reason), reason
    )


class Cluster:
    """Holds nothing but opensearch-py's client, so it is thread-safe and outlives an outage."""

    def __init__(self, settings: Settings) -> None:
        self.client, self.url = open_client(settings)
        self._timeout = settings.search_timeout
        self.write_timeout = _timeout(self._timeout * _WRITE_PATIENCE)

    def read(self, path: str, body: Any = None, **params: str) -> Any:
        """Someone is waiting for this, so a busy or absent cluster is reported at once."""
        ask = partial(self._call, "GET" if body is None else "POST", path, body, params)
        try:
            return ask(self._timeout)
        except RefusedError as error:
            if not any(sign in str(error) for sign in _NODE_LEFT):
                raise
        return ask(self._timeout)

    def write_once(self, method: str, path: str, body: Any = None, **params: str) -> Any:
        return self._call(method, path, body, params, self._timeout * _WRITE_PATIENCE)

    def write(self, method: str, path: str, body: Any = None, **params: str) -> Any:
        """Tried again after a 429, the one answer that says that nothing was done."""
        for pause in pauses():
            try:
                return self.write_once(method, path, body, **params)
            except RefusedError as error:
                if error.status != 429:
                    raise
            time.sleep(pause)
        return self.write_once(method, path, body, **params)

    def complete(self, answer: dict[str, Any]) -> dict[str, Any]:
        """The answer to a search, unless part of the index is missing from it."""
        shards = answer.get("_shards", {})
        if "error" in answer:
            raise self._failure(f"could not search ({cause(answer['error'])})")
        if answer.get("timed_out") or answer.get("terminated_early"):
            raise self._failure("timed out before it had searched the whole index")
        if shards.get("failed") or shards["successful"] < shards["total"]:
            reasons = [cause(failure.get("reason")) for failure in shards.get("failures", ())]
            raise self._failure(
                f"answered from {shards['successful']} of {shards['total']} shards "
                f"({reasons[0] if reasons else 'the others are unavailable'})"
            )
        return answer

    def close(self) -> None:
        self.client.close()

    def _failure(self, problem: str) -> EngineError:
        return EngineError(f"OpenSearch at {self.url} {problem}.")

    def _call(
        self, method: str, path: str, body: Any, params: dict[str, str], seconds: float
    ) -> Any:
        headers = {"content-type": "application/x-ndjson"} if isinstance(body, bytes) else None
        with self.explaining():
            answer = self.client.transport.perform_request(
                method, path, params, body, timeout=_timeout(seconds), headers=headers
            )
        if not isinstance(answer, dict):
            raise self._failure(_NOT_OPENSEARCH)
        return answer

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Around any use of `client`."""
        try:
            yield
        except exceptions.TransportError as error:
            raise self._explain(error) from None
        # The client raises the second on an error whose JSON is not an object.
        except (exceptions.SerializationError, AttributeError):
            raise self._failure(_NOT_OPENSEARCH) from None

    def _explain(self, error: exceptions.TransportError) -> EngineError:
        who = f"OpenSearch at {self.url}"
        if isinstance(error, exceptions.ConnectionTimeout):
            return TimedOutError(f"{who} timed out: it did not answer within the time allowed.")
        if isinstance(error, exceptions.SSLError):
            return EngineError(
                f"{who} could not be reached over TLS ({error.error}). For a private "
                "certificate authority, set FICHARIO_OPENSEARCH_CA_FILE."
            )
        if isinstance(error, exceptions.ConnectionError):
            if isinstance(error.info, urllib3.exceptions.ProtocolError):
                return EngineError(
                    f"{who} closed the connection. It may be stopping, or may expect https."
                )
            reason = getattr(error.info, "__cause__", None) or error.error
            return EngineError(f"{who} cannot be reached ({reason}). Is it running?")
        status = int(error.status_code)
        detail = error.info.get("error") if isinstance(error.info, dict) else None
        reason = cause(detail) if detail else "no reason given"
        # The security plugin's own words would name the user.
        if status == 401 or (status == 403 and not reason.startswith("cluster_block")):
            reason = (
                "access denied: check FICHARIO_OPENSEARCH_USER, FICHARIO_OPENSEARCH_PASSWORD "
                "and that user's permissions"
            )
        return RefusedError(f"{who} answered {status} ({reason}).", status)


def _timeout(seconds: float) -> Any:
    return urllib3.Timeout(connect=min(seconds, _CONNECT_SECONDS), read=seconds)
