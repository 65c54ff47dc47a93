"""One record at a time: finding it by id, showing it, and what stands near it."""
