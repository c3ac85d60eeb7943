"""Wins, ties and losses over instances. A count of "best or tied" alone would hide how many are ties."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from .results import RIVALS, table1_ranks


class Tally(NamedTuple):
    wins: int
    ties: int
    losses: int
    unknown: int

    def __str__(self) -> str:
        known = f"{self.wins} / {self.ties} / {self.losses}"
        return f"{known} ({self.unknown} unknown)" if self.unknown else known


def of(differences: pd.Series) -> Tally:
    """A difference below zero is a win, since lower is better."""
    sides = differences < 0, differences == 0, differences > 0, differences.isna()
    return Tally(*(int(side.sum()) for side in sides))


def ours(rows: pd.DataFrame) -> Tally:
    """Our ARPDs against the best rival's, to the two decimals in which those are published."""
    return of(rows.ours.round(2) - rows[RIVALS].min(axis=1))


def published(rows: pd.DataFrame) -> Tally:
    """The paper's DEP against the best rival. A mean rank of 1 shows a win even where the ARPD is unreadable."""
    always_first = rows["size"].map(table1_ranks().DEP) == 1
    return of((rows.DEP - rows[RIVALS].min(axis=1)).mask(rows.DEP.isna() & always_first, -1))


def against_table1(rows: pd.DataFrame) -> Tally:
    """Our ARPDs against the published DEP's, where both are known."""
    return of((rows.ours.round(2) - rows.DEP).dropna())


def best_runs(rows: pd.DataFrame) -> Tally:
    """Our best run against the best value known before the paper."""
    sides = np.select([rows.improved > 0, rows.reached > 0, rows.runs > 0], [-1, 0, 1], np.nan)
    return of(pd.Series(sides))
