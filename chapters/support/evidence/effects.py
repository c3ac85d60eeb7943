"""How every study is judged: the effect of a change, its confidence interval, and a verdict."""

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

GAP_TOLERANCE, COUNT_TOLERANCE = 0.1, 1.25
NO_EFFECT, UNDECIDED = "no effect", "undecided"
WORSE, BETTER, MORE, FEWER = "worse", "better", "more", "fewer"
HOLDS, FAILS = "holds", "fails"
# The seed of a row that stands for a published mean, which is taken as exact.
PUBLISHED = 0


class Effect(NamedTuple):
    """A difference with its interval. For a count it is a factor."""

    size: float
    low: float
    high: float
    is_factor: bool = False

    @property
    def sign(self) -> int:
        """1 if the whole interval shows a rise, -1 if it shows a fall, and otherwise 0."""
        unchanged = 1 if self.is_factor else 0
        return int(self.low > unchanged) - int(self.high < unchanged)

    @property
    def verdict(self) -> str:
        if self.is_factor:
            least, most, names = 1 / COUNT_TOLERANCE, COUNT_TOLERANCE, {1: MORE, -1: FEWER}
        else:
            least, most, names = -GAP_TOLERANCE, GAP_TOLERANCE, {1: WORSE, -1: BETTER}
        return NO_EFFECT if least < self.low and self.high < most else names.get(self.sign, UNDECIDED)

    @property
    def with_verdict(self) -> str | None:
        """A table's cell, which is empty if there is no interval."""
        return None if math.isnan(self.low) else f"{self.verdict}: {self}"

    def __str__(self) -> str:
        if self.is_factor:
            digits = 0 if self.low >= 10 else max(2, 1 - math.floor(math.log10(self.size)))
            size, low, high = (f"{factor:.{digits}f}" for factor in self[:3])
        else:
            size, low, high = (f"{round(points, 2) + 0:+.2f}" for points in self[:3])
        return size if math.isnan(self.low) else f"{size} ({low} to {high})"


def changes(runs: pd.DataFrame, before: str, after: str, measure: str = "gap") -> pd.Series:
    """The change in the measure's mean, on each instance that has runs of both methods."""
    old, new = (runs[runs.method == method].groupby("instance")[measure].mean() for method in (before, after))
    return (new - old).dropna()


def effect(
    runs: pd.DataFrame,
    before: str,
    after: str,
    over: Literal["seeds", "instances"] = "seeds",
    together: int = 1,
    count: str | None = None,
) -> Effect:
    """What going from one method to another does to the gap, or by what factor it multiplies a `count`.

    An interval over seeds is Welch's, and speaks only of the instances that were run. One over instances is Student's,
    and speaks of others like them. That many intervals hold `together` at 95%, by Bonferroni's correction.
    """
    runs = runs[runs.method.isin([before, after])]
    runs = runs.assign(value=np.log(runs[count]) if count else runs.gap)
    differences = changes(runs, before, after, "value")
    if differences.empty:
        raise ValueError(f"no instance has runs of both {before!r} and {after!r}")
    error, freedom = {
        "seeds": lambda: _welch(runs[runs.instance.isin(differences.index)]),
        "instances": lambda: (differences.sem(), len(differences) - 1),
    }[over]()
    reach = stats.t.isf(0.025 / together, freedom) * error
    ends = differences.mean() + np.array([0, -reach, reach])
    return Effect(*(np.exp(ends) if count else ends), is_factor=count is not None)


def _welch(runs: pd.DataFrame) -> tuple[float, float]:
    """The standard error of the mean difference, and its degrees of freedom. One run alone gives none."""
    cells = runs[runs.seed != PUBLISHED].groupby(["instance", "method"]).value
    variances = (cells.sem() / runs.instance.nunique()) ** 2
    total = variances.sum(skipna=False)
    if total == 0:  # Such as counts of restarts that are all 0.
        return 0.0, 1.0
    return total**0.5, total**2 / (variances**2 / (cells.size() - 1)).sum(skipna=False)


def judged(
    runs: pd.DataFrame, pairs: dict[str, tuple[str, str]], together: int = 0, count: str | None = None
) -> pd.DataFrame:
    """A study's table: each pair's effect, with both intervals. By default, just these pairs hold together."""
    table = {}
    for label, pair in pairs.items():
        table[label] = {
            f"over {over}": effect(runs, *pair, over, together or len(pairs), count).with_verdict
            for over in ("seeds", "instances")
        }
    return pd.DataFrame.from_dict(table, orient="index")


def against(baseline: str, methods: dict[str, str]) -> dict[str, tuple[str, str]]:
    return {label: (baseline, method) for label, method in methods.items()}


def on_claim(effects: Iterable[Effect], claimed: str) -> str:
    """A claim holds if every effect has the claimed verdict, and fails if any is decided otherwise."""
    others = {found.verdict for found in effects} - {claimed}
    return HOLDS if not others else UNDECIDED if others == {UNDECIDED} else FAILS
