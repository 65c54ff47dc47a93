"""Each figure of docs/performance.md, as a ratio to a peer measured in the same run."""
