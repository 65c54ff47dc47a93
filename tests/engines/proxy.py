"""A proxy before the real node, which can speak TLS and spoil chosen requests or answers."""

import ssl
import subprocess
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx


def certificate(folder):
    """A self-signed certificate for 127.0.0.1, with its key in `key.pem` beside it."""
    command = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key.pem -out cert.pem"
    names = ["-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*command.split(), *names], cwd=folder, check=True, capture_output=True)
    return folder / "cert.pem"


class _Handler(BaseHTTPRequestHandler):
    def relay(self):
        self.body = self.rfile.read(int(self.headers.get("content-length", 0)))
        self.server.requests.append(self)
        status, answer = self.server.meddle(self) or self.forward()
        with suppress(OSError):  # The client may have stopped waiting.
            self.send_response(status)
            self.send_header("content-type", "application/json")
            self.send_header("content-length", str(len(answer)))
            self.end_headers()
            self.wfile.write(answer)

    do_GET = do_POST = do_PUT = do_DELETE = relay

    def forward(self, body=None):
        headers = {"content-type": self.headers["content-type"]}
        answer = self.server.node.request(
            self.command, self.path, content=body or self.body, headers=headers
        )
        return answer.status_code, answer.content

    def log_message(self, *arguments):
        pass


@contextmanager
def proxy(node_url, cert=None):
    """Set `meddle` to a function of a request: it gives (status, body), or None to forward it."""
    with (
        ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server,
        httpx.Client(base_url=node_url, timeout=60, trust_env=False) as server.node,
    ):
        if cert:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(cert, cert.with_name("key.pem"))
            server.socket = context.wrap_socket(server.socket, server_side=True)
        server.url = f"{'https' if cert else 'http'}://127.0.0.1:{server.server_port}"
        server.requests = []
        server.meddle = lambda request: None
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
