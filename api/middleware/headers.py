"""Headers that every response gets: validators for caches, and limits on what a browser may do."""

import hashlib

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

CONTENT_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_DEFAULTS = {
    "content-security-policy": CONTENT_POLICY,
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",  # A results page's address holds the patron's query.
    "cache-control": "no-cache",  # Keep it, but ask whether it still holds.
}


class ResponseHeaders:
    """A route's own value for any of these headers prevails."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        start: Message = {}

        async def sending(message: Message) -> None:
            if message["type"] == "http.response.start":
                start.update(message)
                return
            if start:
                headers = MutableHeaders(scope=start)
                for name, value in _DEFAULTS.items():
                    headers.setdefault(name, value)
                headers.add_vary_header("Accept-Language")
                whole = start["status"] == 200 and not message.get("more_body")
                if whole and scope["method"] == "GET" and "etag" not in headers:
                    _validate(scope, start, headers, message)
                await send(dict(start))
                start.clear()
            await send(message)

        await self._app(scope, receive, sending)


def _validate(scope: Scope, start: Message, headers: MutableHeaders, body: Message) -> None:
    tag = f'"{hashlib.sha256(body.get("body", b"")).hexdigest()[:24]}"'
    headers["etag"] = f"W/{tag}"  # Weak, because compression changes the bytes.
    known = Headers(scope=scope).get("if-none-match", "")
    if tag in known or known == "*":
        start["status"], body["body"] = 304, b""
        del headers["content-length"]
