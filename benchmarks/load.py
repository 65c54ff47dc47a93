"""Loading 100,000 records beside Zebra, loading them again, and reporting their duplicates."""

import shutil

from benchmarks.harness import (
    Installation,
    SkippedError,
    corpus,
    emptied,
    measure,
    megabytes,
    report,
)

_ZEBRA_CONFIGURATION = """\
profilePath: .:/usr/share/idzebra-2.0/tab
attset: bib1.att
attset: explain.att
recordType: grs.marcxml.marc21
storeData: 1
storeKeys: 1
memMax: 256
"""


def main() -> None:
    if not shutil.which("zebraidx"):
        raise SkippedError("Zebra is not installed (Debian's idzebra-2.0)")
    file, folder = corpus(), emptied("zebra")
    (folder / "zebra.cfg").write_text(_ZEBRA_CONFIGURATION)
    zebra = measure(["zebraidx", "-c", "zebra.cfg", "update", file], cwd=folder)
    ours = Installation(emptied("100k"))
    first = ours.run("load", file)
    sizes = megabytes(ours.home), megabytes(folder)
    shutil.rmtree(folder)
    again = ours.run("load", file, "--full")
    duplicates = ours.run("duplicates", "--json")

    report(
        "Load speed ÷ Zebra's", zebra.seconds / first.seconds, f"{first}; Zebra {zebra}", least=1
    )
    report("Load memory, GB", first.megabytes / 1000, "all processes", most=1)
    report(
        "Disk ÷ Zebra's", sizes[0] / sizes[1], "{:.0f} MB; Zebra {:.0f} MB".format(*sizes), most=0.6
    )
    report("Unchanged reload, times faster", first.seconds / again.seconds, str(again), least=5)
    report(
        "Duplicate report ÷ load time", duplicates.seconds / first.seconds, str(duplicates), most=1
    )
