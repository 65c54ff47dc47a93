"""The way out: JSON routes, pages and library protocols."""
