"""The standard's numbered refusals."""

import mappings


class DiagnosticError(Exception):
    """`details` is what the standard asks for with that number: often the name or the limit."""

    def __init__(self, number: int, details: object = "") -> None:
        super().__init__(number, details)
        self.uri = f"info:srw/diagnostic/1/{number}"
        self.message: str = mappings.table("sru")["diagnostics"][str(number)]
        self.details = str(details)[:200]
