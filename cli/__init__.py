"""The `fichario` command."""
