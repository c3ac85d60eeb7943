"""What `deplib table` and `deplib verify` need, copied into the package so that they work with no checkout.

`make refresh` runs this, and a test fails if the copies are stale.
"""

import csv
import io

import deplib
from deplib._core.taillard import PACKAGE_DATA
from deplib.experiments._stored import DIGEST, StoredRun, digest

from .results import DATA
from .studies import plans


def contents() -> dict[str, str]:
    runs = plans.every_run()
    budgets = {name: deplib.taillard(name).budget for name in plans.BENCHMARK}
    rows = sorted(
        (digest(run) for run in runs if run.budget == budgets[run.instance]), key=lambda row: row[:3]
    )
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows([StoredRun._fields, *rows])
    return {DIGEST.name: text.getvalue(), "table1.csv": (DATA / "table1.csv").read_text(encoding="utf-8")}


if __name__ == "__main__":
    for name, content in contents().items():
        (PACKAGE_DATA / name).write_text(content, encoding="utf-8", newline="\n")
