"""Folding, tokens and sort keys. Nothing here does I/O."""
