"""A library system's OAI-PMH server on loopback, which says what a test tells it to."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

from catalog.marc.writing import write_record


def envelope(content, date="2024-03-01T12:00:00Z"):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>'
        '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
        f"<responseDate>{date}</responseDate><request/>{content}</OAI-PMH>"
    ).encode()


def item(identifier, *records):
    """With no record, a deletion."""
    header = f"<identifier>{identifier}</identifier><datestamp>2024-01-01</datestamp></header>"
    if not records:
        return f'<record><header status="deleted">{header}</record>'
    marc = "".join(write_record(each, "xml").decode() for each in records)
    marc = f"<collection>{marc}</collection>" if records[1:] else marc
    return f"<record><header>{header}<metadata>{marc}</metadata></record>"


def page(*items, token=""):
    listed = f"{''.join(items)}<resumptionToken>{token}</resumptionToken>"
    return envelope(f"<ListRecords>{listed}</ListRecords>")


class LibrarySystem:
    """`answers` go to ListRecords in turn: a body, (status, headers, body), or a function."""

    def __init__(self):
        self.url = ""
        self.date = "2024-03-01T12:00:00Z"
        self.granularity = "YYYY-MM-DDThh:mm:ssZ"
        self.prefixes = ["oai_dc", "marcxml"]
        self.answers = []
        self.asked = []

    def answer(self, arguments):
        if arguments.get("verb") == "Identify":
            content = f"<Identify><granularity>{self.granularity}</granularity></Identify>"
            return envelope(content, self.date)
        if arguments.get("verb") == "ListMetadataFormats":
            each = "<metadataFormat><metadataPrefix>{}</metadataPrefix></metadataFormat>"
            formats = "".join(map(each.format, self.prefixes))
            return envelope(f"<ListMetadataFormats>{formats}</ListMetadataFormats>")
        self.asked.append(arguments)
        answer = self.answers.pop(0) if self.answers else envelope('<error code="noRecordsMatch"/>')
        return answer() if callable(answer) else answer


@contextmanager
def library_system():
    system = LibrarySystem()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            answer = system.answer(dict(parse_qsl(urlsplit(self.path).query)))
            if answer is None:
                return  # The connection breaks.
            status, headers, body = answer if isinstance(answer, tuple) else (200, {}, answer)
            self.send_response(status)
            for name, value in {"Content-Length": len(body), **headers}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        system.url = f"http://127.0.0.1:{server.server_port}/oai"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield system
        finally:
            server.shutdown()
