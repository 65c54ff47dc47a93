"""The embedded engine: Tantivy, in a folder, with no server."""

from catalog.engines.embedded.engine import TantivyEngine

__all__ = ["TantivyEngine"]
