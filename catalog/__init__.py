"""What the way in and the way out share."""
