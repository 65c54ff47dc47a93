"""Records from a library system's OAI-PMH server, loaded as those of a file are."""

from indexer.harvest.harvesting import HarvestOptions, harvest

__all__ = ["HarvestOptions", "harvest"]
