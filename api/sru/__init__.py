"""SRU 1.2 and 2.0: explain, searchRetrieve and scan."""

from api.sru.route import router

__all__ = ["router"]
