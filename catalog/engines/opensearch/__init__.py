"""The adapter for OpenSearch 2.19 and 3.x. It needs no plugin and runs no script."""

from catalog.engines.opensearch.engine import OpenSearchEngine

__all__ = ["OpenSearchEngine"]
