"""The OAI-PMH 2.0 provider."""

from api.oai.route import router

__all__ = ["router"]
