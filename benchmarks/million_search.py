"""Searches of the synthetic million records, beside a bare OpenSearch node."""

from benchmarks.harness import loaded, opensearch_node
from benchmarks.search import compare_searches
from benchmarks.synthetic import million


def main() -> None:
    embedded = loaded("1m", million())
    with opensearch_node() as node:
        clustered = embedded.on(node, "1m")
        clustered.run("load", million(), "--force")
        compare_searches("a million", embedded, clustered)
