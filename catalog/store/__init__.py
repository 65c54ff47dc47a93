"""The records as loaded, and librarians' decisions, in SQLite."""
