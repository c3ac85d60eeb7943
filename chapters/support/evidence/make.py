"""Make the planned runs and traces that `data` lacks. Stop it at any time, and give it again to carry on."""

import argparse
import sys

from deplib import experiments

from . import load, plans, traces


def make(name: str, workers: int) -> int:
    """Complete one file, and return how many rows that took."""
    if name in plans.RUNS:
        return experiments.run_experiment(
            plans.RUNS[name], load.RUNS / f"{name}.csv", workers=workers, progress=sys.stderr.isatty()
        )
    return traces.complete(load.TRACES / f"{name}.csv", traces.MEASURES[name], plans.TRACES[name], workers)


def main(arguments: list[str]) -> None:
    files = [*plans.TRACES, *plans.RUNS]
    parser = argparse.ArgumentParser("python -m support.evidence.make", description=__doc__)
    parser.add_argument("files", nargs="*", help=f"any of {', '.join(files)} (default: all)")
    parser.add_argument("--workers", type=int, default=2, help="runs at once (default: 2)")
    given = parser.parse_args(arguments)
    if unknown := [name for name in given.files if name not in files]:
        parser.error(f"there is no plan for {unknown[0]!r}: choose from {', '.join(files)}")
    for name in given.files or files:
        print(f"{name}: {make(name, given.workers)} added", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
