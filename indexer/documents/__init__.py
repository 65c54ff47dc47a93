"""What each stored record becomes in the index."""
