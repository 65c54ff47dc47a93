"""Work that a server starts in other processes: uploaded loads, and reports."""
