"""Errors that are the user's to read: each says what is wrong and what to do."""


class FicharioError(Exception):
    """Shown as a plain message, never as a traceback."""


class BadRequestError(FicharioError):
    """A parameter of a search or lookup cannot be used."""

    def __init__(self, parameter: str, problem: str) -> None:
        super().__init__(f"{parameter}: {problem}")
        self.parameter = parameter
        self.problem = problem


class NotFoundError(FicharioError):
    """No such record, heading or job."""


class EngineError(FicharioError):
    """The search engine is down, or gave an incomplete answer."""


class NoIndexError(EngineError):
    """The index is absent or damaged. It can be rebuilt from the store."""


class BusyError(FicharioError):
    """Another process is writing to the catalogue."""
