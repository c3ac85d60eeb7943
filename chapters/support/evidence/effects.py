"""How much one configuration's gap exceeds another's, with a 95% confidence interval."""

from typing import NamedTuple

import pandas as pd
from scipy import special


class Effect(NamedTuple):
    """A difference in percentage points. The interval is `mean` plus or minus `reach`."""

    mean: float
    reach: float

    @property
    def sign(self) -> int:
        """1 if the whole interval is above zero, -1 if it is below, and otherwise 0."""
        return int(self.mean > self.reach) - int(self.mean < -self.reach)

    def is_within(self, tolerance: float) -> bool:
        """Whether the whole interval is nearer to zero than this."""
        return abs(self.mean) + self.reach < tolerance


def changes(runs: pd.DataFrame, before: str, after: str) -> pd.Series:
    """The change in the mean gap, on each instance that has runs of both methods."""
    old, new = (runs[runs.method == method].groupby("instance").gap.mean() for method in (before, after))
    return (new - old).dropna()


def across_instances(differences: pd.Series) -> Effect:
    """From the variation between instances. It needs two, and speaks of instances like them."""
    return Effect(differences.mean(), special.stdtrit(len(differences) - 1, 0.975) * differences.sem())


def across_seeds(runs: pd.DataFrame, before: str, after: str, intervals: int = 1) -> Effect:
    """From the variation between seeds, by Welch's method. It speaks only of the instances that were run.

    That many `intervals` hold together, by Bonferroni's correction.
    """
    both = runs[runs.method.isin([before, after])]
    both = both[both.groupby(["instance", "method"]).gap.transform("size") > 1]
    differences = changes(both, before, after)
    return Effect(differences.mean(), _reach(both[both.instance.isin(differences.index)], intervals))


def above(runs: pd.DataFrame, published: pd.Series, intervals: int = 1) -> Effect:
    """One method's mean gaps minus published ones, which are taken as exact."""
    means = runs.groupby("instance").gap.mean()
    return Effect((means - published[means.index]).mean(skipna=False), _reach(runs, intervals))


def _reach(runs: pd.DataFrame, intervals: int) -> float:
    cells = runs.groupby(["instance", "method"]).gap
    variances = (cells.sem() / runs.instance.nunique()) ** 2
    if (variances == 0).all():  # Such as counts of restarts that are all 0.
        return 0.0
    freedom = variances.sum() ** 2 / (variances**2 / (cells.size() - 1)).sum()
    return special.stdtrit(freedom, 1 - 0.025 / intervals) * variances.sum() ** 0.5
