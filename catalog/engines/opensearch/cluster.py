"""Calls to the cluster. Every failure becomes an error that names its cause and no credential."""

import json
import re
import ssl
import time
from base64 import b64encode
from collections.abc import Iterator
from typing import Any
from urllib.parse import SplitResult, unquote, urlsplit

import orjson
import urllib3
from opensearchpy import Urllib3HttpConnection, exceptions

from catalog.errors import EngineError, FicharioError
from catalog.settings import Settings

BUSY = (429, 502, 503, 504)
_CONNECT_SECONDS = 2
# Writing may take this many times as long as a search.
_WRITE_PATIENCE = 12


class RefusedError(EngineError):
    """The cluster, or a proxy before it, answered with an error."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


class TimedOutError(EngineError):
    """No answer came in time. What was asked may still be done."""


class _DroppedError(EngineError):
    """The connection was closed before the answer."""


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
    return f"{error.get('type')}: {error.get('reason')}"[:500]


class _Connection(Urllib3HttpConnection):
    """The library would log patrons' queries, and a traceback for each failure reported here."""

    def log_request_success(self, *args: Any, **kwargs: Any) -> None:
        pass

    def log_request_fail(self, *args: Any, **kwargs: Any) -> None:
        pass

    def _raise_error(
        self, status_code: int, raw_data: str | bytes, *args: Any, **kwargs: Any
    ) -> None:
        # The library's own version logs too, and fails on JSON that is not an object.
        try:
            answer = orjson.loads(raw_data)
        except orjson.JSONDecodeError:
            answer = None
        raise exceptions.TransportError(status_code, "", answer)


class Cluster:
    """Holds nothing but a pool of connections, so it is thread-safe and outlives an outage."""

    def __init__(self, settings: Settings) -> None:
        url, login = _address(settings)
        self.url = url.geturl()
        self._timeout = settings.search_timeout
        secure = url.scheme == "https"
        self._connection = _Connection(
            host=url.hostname or "",
            port=url.port or (443 if secure else 80),
            url_prefix=url.path,
            use_ssl=secure,
            ssl_context=_tls(settings) if secure else None,
            headers={"authorization": f"Basic {b64encode(login.encode()).decode()}"}
            if login
            else {},
            pool_maxsize=64,
        )
        if secure and not settings.opensearch_verify_tls:
            urllib3.disable_warnings(urllib3.exceptions.InsecureRequestWarning)

    def read(self, path: str, body: Any = None, **params: str) -> Any:
        """Someone is waiting for this, so a busy or absent cluster is reported at once."""
        method = "GET" if body is None else "POST"
        try:
            return self._call(method, path, body, params, self._timeout)
        except _DroppedError:  # A proxy may close an idle connection just as it is reused.
            return self._call(method, path, body, params, self._timeout)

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
        self._connection.close()

    def _failure(self, problem: str) -> EngineError:
        return EngineError(f"OpenSearch at {self.url} {problem}.")

    def _call(
        self, method: str, path: str, body: Any, params: dict[str, str], seconds: float
    ) -> Any:
        lines = isinstance(body, bytes)
        timeout: Any = urllib3.Timeout(connect=min(seconds, _CONNECT_SECONDS), read=seconds)
        try:
            _, _, text = self._connection.perform_request(
                method,
                path,
                params,
                body if lines or body is None else json.dumps(body).encode(),
                timeout=timeout,
                headers={"content-type": "application/x-ndjson"} if lines else None,
            )
        except exceptions.TransportError as error:
            raise self._explain(error) from None
        try:
            return orjson.loads(text)
        except orjson.JSONDecodeError:
            raise self._failure("did not answer in JSON: check FICHARIO_OPENSEARCH_URL") from None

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
                return _DroppedError(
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


def _address(settings: Settings) -> tuple[SplitResult, str]:
    """The URL without credentials, and `user:password` if there are any."""
    given = settings.opensearch_url.get_secret_value().strip() if settings.opensearch_url else ""
    # Cut at the last @, because people paste passwords with / ? # and @ in them unescaped.
    parts = re.fullmatch(r"(https?://)(?:(.*)@)?([^@?#\s]+)", given, re.IGNORECASE)
    try:
        url = urlsplit(parts[1] + parts[3].rstrip("/") if parts else "")
        usable = url.hostname and url.port != 0
    except ValueError:
        usable = False
    if not parts or not usable:
        raise FicharioError("FICHARIO_OPENSEARCH_URL must look like https://host:9200.")
    user, _, password = map(unquote, (parts[2] or "").partition(":"))
    user = settings.opensearch_user or user
    if settings.opensearch_password:
        password = settings.opensearch_password.get_secret_value()
    if password and not user:
        raise FicharioError("OpenSearch has a password but no user: set FICHARIO_OPENSEARCH_USER.")
    return url, f"{user}:{password}" if user else ""


def _tls(settings: Settings) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=settings.opensearch_ca_file)
    except OSError as error:
        raise FicharioError(
            f"FICHARIO_OPENSEARCH_CA_FILE must name a file of PEM certificates, and "
            f"{settings.opensearch_ca_file} is not one ({error.strerror})."
        ) from None
    if not settings.opensearch_verify_tls:
        context.check_hostname = False
        context.verify_mode = ssl.CERT_NONE
    return context
