"""The search for a variant of the replica that gives Table 1: a screen on two instances, then one test on five."""

from typing import NamedTuple

import pandas as pd

from ..authors_runs import CHOSEN
from ..results import PAPER_RUNS, REPLICA
from .plans import Task, planned, printed_with, replica_with, tasks

DOUBLED = "two children, one evaluation"
# A method, and its share of the paper's budget.
VARIANTS = {
    DOUBLED: (REPLICA, 2.0),
    "a local search, one evaluation": (replica_with("_free_search=on"), 1.0),
    "a restart when half agree": (replica_with("_collapse=0.5"), 1.0),
    "F inherited from a losing trial": (replica_with("_always_inherit=on"), 1.0),
    "F drawn from 0 to 1": (replica_with("_least_scale=0"), 1.0),
    "steps rounded down": (replica_with("_round_down=on"), 1.0),
    "an equal trial survives": (replica_with("_ties=1"), 1.0),
    "50 members": (replica_with("population=50"), 1.0),
}
PRINTED_VARIANTS = {
    "F = 0.6": (printed_with("scale=0.6"), 1.0),
    "F = 0.7": (printed_with("scale=0.7"), 1.0),
    "F drawn from 0.3 to 1": (printed_with("_least_scale=0.3"), 1.0),
    "F drawn from 0.5 to 1": (printed_with("_least_scale=0.5"), 1.0),
}


class Sample(NamedTuple):
    instances: list[str]
    seeds: int

    def plan(self, variant: str) -> list[Task]:
        method, share = (VARIANTS | PRINTED_VARIANTS)[variant]
        return tasks(self.instances, [method], range(1, self.seeds + 1), share)

    def difference(self, runs: pd.DataFrame, table: pd.DataFrame, variant: str) -> float:
        """The variant's mean gap minus Table 1's."""
        return planned(runs, self.plan(variant)).gap.mean() - table.DEP[self.instances].mean(skipna=False)


SCREEN = Sample(CHOSEN, PAPER_RUNS)
# Each part of the difference from Table 1, with its two-sided tolerance.
TESTS = {
    "50 jobs": (Sample(["ta033", "ta043", "ta053"], PAPER_RUNS), 0.05),
    "200x10": (Sample(["ta093"], 10), 0.03),
    "500 jobs": (Sample(["ta113"], 2), 0.15),
}


def screened(runs: pd.DataFrame, table: pd.DataFrame) -> pd.Series:
    """Each variant's difference from Table 1, the nearest first."""
    differences = {variant: SCREEN.difference(runs, table, variant) for variant in VARIANTS}
    return pd.Series(differences).sort_values(key=abs, kind="stable")


def finalists(screen: pd.Series) -> list[str]:
    nearest = list(screen.index[:2])
    return nearest[:1] if DOUBLED in nearest else nearest


def tested(runs: pd.DataFrame, table: pd.DataFrame, variant: str) -> pd.Series:
    """The variant's difference from Table 1 in each part."""
    return pd.Series({part: sample.difference(runs, table, variant) for part, (sample, _) in TESTS.items()})


def explains(differences: pd.Series) -> bool:
    return all(abs(differences[part]) <= tolerance for part, (_, tolerance) in TESTS.items())
