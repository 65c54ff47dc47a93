"""What a MARC 21 record means. Nothing here does I/O."""
