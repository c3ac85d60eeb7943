"""The stored runs and traces, as tables. A plan is loaded whole or not at all, so no verdict rests on a part of it."""

import pandas as pd

from deplib import experiments

from . import plans, results

RUNS, TRACES = results.DATA / "runs", results.DATA / "traces"
KEY = ["instance", "method", "seed", "budget"]


def key(task: experiments.Task | experiments.Run) -> tuple[str, str, int, int]:
    return task.instance, task.method, task.seed, task.budget


def planned(rows: pd.DataFrame, plan: list[experiments.Task]) -> pd.DataFrame:
    """The rows of this plan, and no others."""
    found, keys = rows.set_index(KEY), list(map(key, plan))
    if lacking := [each for each in keys if each not in found.index]:
        raise ValueError(
            f"{len(lacking)} of the {len(plan)} planned runs are not stored, such as {lacking[0]}"
        )
    return found.loc[keys].reset_index()


def runs(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """The runs that are planned for one file, each with its gap to Table 1's best value."""
    return planned(results.with_gaps(experiments.read_runs(RUNS / f"{name}.csv"), table), plans.RUNS[name])


def with_baseline(table: pd.DataFrame, *names: str) -> pd.DataFrame:
    """The runs of these files, and the replica's on the same instances."""
    changed = pd.concat(runs(name, table) for name in names)
    baseline = results.full_runs(results.stored_runs(table))
    return pd.concat([baseline[baseline.instance.isin(changed.instance)], changed], ignore_index=True)


def traces(name: str, plan: list[experiments.Task] | None = None) -> pd.DataFrame:
    """The traces of one file: all that are planned for it, or those of one study."""
    return planned(pd.read_csv(TRACES / f"{name}.csv"), plan or plans.TRACES[name])
