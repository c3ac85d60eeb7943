"""The search for a version that gives Table 1: a screen on two instances, then one test on five."""

from collections.abc import Iterable

import pandas as pd

from .load import planned
from .plans import DOUBLED, SCREEN, TESTS, Sample


def _difference(runs: pd.DataFrame, table: pd.DataFrame, sample: Sample, guess: str) -> float:
    """The guess's mean gap minus Table 1's."""
    return planned(runs, sample.plan(guess)).gap.mean() - table.DEP[sample.instances].mean(skipna=False)


def screened(runs: pd.DataFrame, table: pd.DataFrame, guesses: Iterable[str]) -> pd.Series:
    """Each guess's difference from Table 1, the nearest first."""
    differences = {guess: _difference(runs, table, SCREEN, guess) for guess in guesses}
    return pd.Series(differences).sort_values(key=abs, kind="stable")


def finalists(screen: pd.Series) -> list[str]:
    nearest = list(screen.index[:2])
    return nearest[:1] if DOUBLED in nearest else nearest


def tested(runs: pd.DataFrame, table: pd.DataFrame, guess: str) -> pd.Series:
    """The guess's difference from Table 1 in each part."""
    return pd.Series({part: _difference(runs, table, sample, guess) for part, (sample, _) in TESTS.items()})


def explains(differences: pd.Series) -> bool:
    return all(abs(differences[part]) <= tolerance for part, (_, tolerance) in TESTS.items())
