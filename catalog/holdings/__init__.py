"""Where a title is and which parts of it are held, from any of the ways that MARC says so."""

from catalog.holdings.copies import copy_records
from catalog.holdings.locations import ShelfMark, shelf_marks, title_id

__all__ = ["ShelfMark", "copy_records", "shelf_marks", "title_id"]
