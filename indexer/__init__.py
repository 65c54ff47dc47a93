"""The way in: readers, documents, loading and reindexing."""
