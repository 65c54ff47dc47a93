"""What librarians review: duplicates, their decisions on them, and the quality of records."""
