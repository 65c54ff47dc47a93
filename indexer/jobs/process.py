"""Runs one function in a process of its own, which yields to the server and can outlive it."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from catalog.errors import FicharioError

_NICENESS = 5


def run_apart(work: Callable[[], object]) -> None:
    """Wait for `work`, which must pickle. It goes by a pipe, since settings hold passwords."""
    paths = os.pathsep.join(str(Path(path).absolute()) for path in sys.path)
    ended = subprocess.run(
        [sys.executable, "-P", "-m", __name__],
        input=pickle.dumps(work),
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": paths},
        start_new_session=True,
        check=False,
    )
    if ended.returncode:
        said = ended.stdout.decode(errors="replace")
        raise FicharioError(said or f"Its process ended with status {ended.returncode}.")


def _main() -> None:
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    try:
        pickle.load(sys.stdin.buffer)()
    except (FicharioError, OSError) as error:
        sys.stdout.buffer.write(str(error).encode(errors="replace"))
        sys.exit(1)


if __name__ == "__main__":
    _main()
