"""A full OAI-PMH harvest by oaipmh-scythe: each record once, and late pages beside early ones."""

from collections import Counter

import psutil
from oaipmh_scythe import Scythe

from benchmarks.harness import Client, corpus, loaded, report


def cpu_time(process: psutil.Process) -> float:
    return sum(sum(each.cpu_times()[:2]) for each in (process, *process.children(recursive=True)))


def main() -> None:
    seen: Counter[str] = Counter()
    pages: list[float] = []
    query = {"metadataPrefix": "marc21"}
    with loaded("100k", corpus()).serving() as (url, process), Scythe(f"{url}/oai") as client:
        while all(query.values()):
            before = cpu_time(process)
            root = client.harvest({"verb": "ListRecords", **query}).xml
            pages.append(cpu_time(process) - before)
            seen.update(header.findtext("{*}identifier") for header in root.iter("{*}header"))
            query = {"resumptionToken": root.findtext(".//{*}resumptionToken")}
        total = Client(url).json("/health")["records"]
    wrong = seen.total() - len(seen) + abs(total - len(seen))
    report("Records missed or repeated", wrong, f"of {total:,}", most=0)
    tenth = len(pages) // 10
    early, late = (1000 * sum(part) / tenth for part in (pages[:tenth], pages[-tenth:]))
    report(
        "Last tenth of pages ÷ first", late / early, f"{late:.0f} and {early:.0f} ms of CPU a page"
    )
