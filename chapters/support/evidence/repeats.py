"""What ARPDs could come out, given the runs that we have, and how they would rank."""

from functools import cache

import numpy as np
import pandas as pd

from deplib import analysis

from .results import PAPER_RUNS, RIVALS, pooled_variance

DRAWS = 1000
LEVEL = 0.05


def _scatter(table: pd.DataFrame, random: np.random.Generator) -> np.ndarray:
    """Draws of each instance's standard deviation between runs. It is an estimate, so it varies too."""
    scatter = np.full((DRAWS, len(table)), np.nan)
    for places in table.groupby("size", sort=False).indices.values():
        rows = table.iloc[places]
        variance, freedom = pooled_variance(rows)
        if freedom < rows.ours.count():
            # Too few repeats. Runs on different instances scatter at least as much as runs on one.
            variance, freedom = rows.ours.var(), rows.ours.count() - 1
        if freedom > 0:
            scatter[:, places] = np.sqrt(variance * freedom / random.chisquare(freedom, (DRAWS, 1)))
    whole, freedom = table.runs.to_numpy() >= PAPER_RUNS, PAPER_RUNS - 1
    spread = freedom / random.chisquare(freedom, (DRAWS, whole.sum()))
    scatter[:, whole] = np.sqrt(table.variance.to_numpy()[whole] * spread)
    return scatter


def draw(table: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """ARPDs of our experiment *completed* to its required runs, and of one *repeated* with 20 new runs.

    Each has a row for each draw and a column for each instance, with NaN where nothing is known.
    """
    random = np.random.default_rng(1)
    noise = _scatter(table, random) * random.standard_normal((DRAWS, len(table)))
    own, mean = 1 / table.runs.clip(1, PAPER_RUNS).to_numpy(), table.ours.to_numpy()
    to_come = (own - 1 / table.required.to_numpy()).clip(min=0)
    return mean + noise * np.sqrt(to_come), mean + noise * np.sqrt(own + 1 / PAPER_RUNS)


def is_lowest(arpds: np.ndarray, table: pd.DataFrame, outright: bool = False) -> np.ndarray:
    """Whether DEP is at least as good as every rival, or better, to the two decimals in which theirs are published."""
    return (np.less if outright else np.less_equal)(arpds.round(2), table[RIVALS].to_numpy().min(axis=1))


def mean_ranks(arpds: np.ndarray, rivals: np.ndarray) -> np.ndarray:
    """The mean ranks of the four rivals and then DEP, for each row of DEP's ARPDs."""
    among_rivals = 2.5 + np.sign(rivals[:, :, None] - rivals[:, None, :]).sum(axis=2).mean(axis=0) / 2
    behind_dep = (1 + np.sign(rivals - arpds.round(2)[:, :, None]).mean(axis=1)) / 2
    return np.column_stack([among_rivals + behind_dep, 5 - behind_dep.sum(axis=1)]).round(9)


@cache
def _p_values(ranks: tuple[float, ...]) -> np.ndarray:
    return analysis.post_hoc(ranks, instances=10, control=4)[:4]


def significant(ranks: np.ndarray) -> np.ndarray:
    """Which rivals differ from DEP by Finner's procedure, for each row of one size's mean ranks."""
    return np.array([_p_values(tuple(row)) for row in ranks.tolist()]) < LEVEL
