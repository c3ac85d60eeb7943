"""The stored runs and traces, as tables. A plan is loaded whole or not at all, so no verdict rests on a part of it."""

import pandas as pd

from deplib import experiments

from . import plans, results
from .effects import PUBLISHED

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


def runs(name: str, plan: list[experiments.Task] | None = None) -> pd.DataFrame:
    """The runs of one file, each with its gap: all that are planned for it, or those of one study."""
    return planned(results.with_gaps(experiments.read_runs(RUNS / f"{name}.csv")), plan or plans.RUNS[name])


def with_replica(*names: str) -> pd.DataFrame:
    """The runs of these files, and the replica's on the same instances."""
    changed, replica = pd.concat(map(runs, names)), results.full_runs(results.REPLICA)
    return pd.concat([replica[replica.instance.isin(changed.instance)], changed], ignore_index=True)


def versions() -> pd.DataFrame:
    """The printed algorithm's benchmark, with Table 1 and the replica, whose seeds on 500 jobs stop at the same 5."""
    replica = results.full_runs(results.REPLICA)
    baseline = replica[(replica.jobs < 500) | replica.seed.isin(plans.SEEDS)]
    return pd.concat([runs("printed"), baseline, published()], ignore_index=True)


def printed_selections() -> pd.DataFrame:
    """The printed algorithm on the six, under each rule of selection."""
    baseline = experiments.plan(plans.SIX, plans.SEEDS, [results.PRINTED])
    return pd.concat([runs("printed", baseline), runs("printed_selection")], ignore_index=True)


def published() -> pd.DataFrame:
    """Table 1's ARPDs in the form of runs, with methods such as "published AGA"."""
    table = results.table1().reset_index()
    rows = table.melt(["instance", "size", "jobs"], ["DEP", *results.RIVALS], "method", "gap").dropna()
    return rows.assign(method="published " + rows.method, seed=PUBLISHED)


def traces(name: str, plan: list[experiments.Task] | None = None) -> pd.DataFrame:
    """The traces of one file: all that are planned for it, or those of one study."""
    return planned(pd.read_csv(TRACES / f"{name}.csv"), plan or plans.TRACES[name])


def levels() -> pd.DataFrame:
    """The gap of the median member: a row for each instance and method, and a column for each million evaluations."""
    rows = traces("levels").set_index(["instance", "method"])
    medians = rows["median"].str.split(expand=True).astype(float).rename(columns=lambda look: look + 1)
    return 100 * (medians.div(results.table1().best, axis=0, level="instance") - 1)
