"""The engine that the settings ask for."""

from catalog.engines.protocol import Engine
from catalog.settings import Settings


def open_engine(settings: Settings) -> Engine:
    if settings.opensearch_url:
        from catalog.engines.opensearch import OpenSearchEngine

        return OpenSearchEngine(settings)
    from catalog.engines.embedded import TantivyEngine

    return TantivyEngine(settings.home / "index")
