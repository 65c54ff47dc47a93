"""A full OAI-PMH harvest by oaipmh-scythe: each record once, and late pages beside early ones.

python benchmarks/harvest.py          loads the 100,000 records into a temporary folder
python benchmarks/harvest.py PATH     another export, or a data folder that is already loaded

Needs the `dev` extra. Times are the server's CPU time, which other work on the machine spares.
"""

import argparse
import socket
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import httpx
import psutil
from oaipmh_scythe import Scythe

from catalog.store.database import has_store

CORPUS = Path(__file__).resolve().parents[2] / "shared" / "data" / "catalog-100k.mrc.xz"
COMMAND = (sys.executable, "-m", "cli")


@contextmanager
def server(home: Path) -> Iterator[tuple[str, psutil.Process]]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [*COMMAND, "serve", "--home", str(home), "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        url = f"http://127.0.0.1:{port}"
        try:
            while not answers(url):
                if process.poll() is not None:
                    sys.exit(f"The server did not start. Try `fichario serve --home {home}`.")
                time.sleep(0.2)
            yield url, psutil.Process(process.pid)
        finally:
            process.terminate()


def answers(url: str) -> bool:
    try:
        return httpx.get(f"{url}/health/live").is_success
    except httpx.TransportError:
        return False


def cpu_time(process: psutil.Process) -> float:
    return sum(sum(each.cpu_times()[:2]) for each in (process, *process.children(recursive=True)))


def measure(url: str, process: psutil.Process, verb: str, prefix: str) -> bool:
    seen: Counter[str] = Counter()
    pages: list[tuple[float, int]] = []
    live = 0
    query = {"metadataPrefix": prefix}
    with Scythe(f"{url}/oai") as client:
        while all(query.values()):
            before = cpu_time(process)
            response = client.harvest({"verb": verb, **query})
            pages.append((cpu_time(process) - before, len(response.http_response.content)))
            root = response.xml
            for header in root.iter("{*}header"):
                seen[header.findtext("{*}identifier")] += 1
                live += header.get("status") != "deleted"
            query = {"resumptionToken": root.findtext(".//{*}resumptionToken")}
    total = httpx.get(f"{url}/api/v1/search?limit=0&facets=none").json()["total"]
    repeated = seen.total() - len(seen)
    print(f"{verb}, {prefix}: {len(pages):,} pages, {sum(t for t, _ in pages):.1f} s")
    print(f"  {live:,} records, {repeated} repeated; a search finds {total:,}")
    tenth = max(len(pages) // 10, 1)
    means = []
    for name, part in (("first", pages[:tenth]), ("last", pages[-tenth:])):
        seconds, size = (sum(column) / tenth for column in zip(*part, strict=True))
        means.append(seconds)
        print(f"  {name} tenth: {seconds * 1000:.0f} ms and {size / 1000:,.0f} kB a page")
    if means[0]:
        print(f"  late / early: {means[1] / means[0]:.2f}")
    # Confirmed duplicates are harvested too, and so there may be more than a search finds.
    return not repeated and live >= total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path, nargs="?", default=CORPUS)
    parser.add_argument("--prefix", default="marc21", choices=("marc21", "oai_dc"))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        home = options.path
        if not has_store(home):
            home = Path(scratch)
            subprocess.run([*COMMAND, "load", "--home", home, options.path], check=True)
        with server(home) as (url, process):
            verbs = ("ListIdentifiers", "ListRecords")
            exact = [measure(url, process, verb, options.prefix) for verb in verbs]
    if not all(exact):
        sys.exit("The harvest did not get each record exactly once.")


if __name__ == "__main__":
    main()
