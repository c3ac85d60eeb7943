"""What `deplib table` and `deplib verify` need, copied into the package so that they work with no checkout.

`make refresh` runs this, and a test fails if the copies are stale.
"""

import csv
import io

from deplib._core.taillard import PACKAGE_DATA, catalogue
from deplib.experiments import read_runs
from deplib.experiments._methods import FAMILIES
from deplib.experiments._stored import DIGEST, StoredRun, digest

from .results import DATA


def contents() -> dict[str, str]:
    """The digest holds the runs that have the paper's budget, and that the package can make again by name."""
    runs = [
        run
        for run in read_runs(DATA / "runs")
        if run.budget == int(catalogue()[run.instance]["evaluations"])
        and run.method.partition(":")[0] in FAMILIES
    ]
    rows = sorted(map(digest, runs), key=lambda row: row[:3])
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows([StoredRun._fields, *rows])
    return {DIGEST.name: text.getvalue(), "table1.csv": (DATA / "table1.csv").read_text(encoding="utf-8")}


if __name__ == "__main__":
    for name, content in contents().items():
        (PACKAGE_DATA / name).write_text(content, encoding="utf-8", newline="\n")
