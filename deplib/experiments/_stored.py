"""A digest of the book's runs at the paper's budget, which is installed with the package."""

import csv
import zlib
from typing import NamedTuple

from .._core.taillard import PACKAGE_DATA
from ._runfile import Run

DIGEST = PACKAGE_DATA / "runs.csv"


class StoredRun(NamedTuple):
    """As in :class:`Run`, but with checksums in the place of the two long columns."""

    instance: str
    method: str
    seed: int
    target: int | None
    total_flow_time: int
    evaluations: int
    restarts: int
    convergence: int
    sequence: int


def digest(run: Run) -> StoredRun:
    checksums = {name: zlib.crc32(str(getattr(run, name)).encode()) for name in ("convergence", "sequence")}
    return StoredRun._make((vars(run) | checksums)[name] for name in StoredRun._fields)


def stored_runs() -> list[StoredRun]:
    _, *rows = csv.reader(DIGEST.read_text(encoding="utf-8").splitlines())
    return [
        StoredRun._make([instance, method, *(int(cell) if cell else None for cell in numbers)])
        for instance, method, *numbers in rows
    ]
