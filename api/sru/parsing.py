"""CQL text to cql-parser's tree, within limits."""

import logging
import re
import threading
from functools import cache
from itertools import accumulate

from cql.lexer import CQLLexerError
from cql.parser import CQLParser12, CQLParserError, CQLSearchClause, CQLTriple

from api.sru.diagnostics import DiagnosticError
from api.sru.indexes import Prefixes

Cql = CQLTriple | CQLSearchClause

MAX_LENGTH = 4000
MAX_BOOLEANS = 100
_MAX_PARENTHESES = 100  # Query builders put a pair around each step of a long list.

# cql-parser takes the quote in \\" for an escaped one, so it is given this in place of the pair.
BACKSLASH = "\0"
_QUOTED = re.compile(r'"(?:\\.|[^"\\])*+"', re.DOTALL)
_LOCK = threading.Lock()  # The parser keeps its state in itself.


@cache
def _parser() -> CQLParser12:
    # It logs each syntax error with the query in it, and patrons' queries stay out of logs.
    logging.getLogger("cql").setLevel(logging.CRITICAL)
    parser = CQLParser12()
    parser.build()
    return parser


def parse_cql(text: str) -> Cql:
    if len(text) > MAX_LENGTH:
        raise DiagnosticError(12, MAX_LENGTH)
    text = re.sub(r"[\s\x00-\x1f]", " ", text).replace("\\\\", BACKSLASH)
    unquoted = _QUOTED.sub(" ", text)
    if '"' in unquoted:
        raise DiagnosticError(14, "A quote is not closed.")
    depths = [0, *accumulate(1 if c == "(" else -1 for c in unquoted if c in "()")]
    if depths[-1] or min(depths) < 0:
        raise DiagnosticError(13, "A parenthesis has no partner.")
    if max(depths) > _MAX_PARENTHESES:
        raise DiagnosticError(13, f"Parentheses can nest at most {_MAX_PARENTHESES} deep.")
    if len(re.findall(r"(?i)(?<![^ ()])(?:and|or|not|prox)(?![^ (/])", unquoted)) > MAX_BOOLEANS:
        raise DiagnosticError(38, MAX_BOOLEANS)
    with _LOCK:
        try:
            return _parser().parse(text).root
        # Its own account of an error can fail on an index out of range.
        except (CQLParserError, CQLLexerError, LookupError):
            raise DiagnosticError(10, "Not valid CQL. Quote a term of several words.") from None


def prefixes_in(node: Cql, outer: Prefixes) -> Prefixes:
    return {**outer, **{(each.prefix or "").lower(): each.uri for each in node.prefixes}}
