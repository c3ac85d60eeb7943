"""The paper's statistics: ARPD, Friedman's test and Finner's procedure."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._plumbing.checks import InputError, real_number, whole_number

__all__ = ["Friedman", "arpd", "finner", "friedman", "post_hoc", "rebase"]


@dataclass(frozen=True, eq=False)
class Friedman:
    """The outcome of Friedman's test.

    Attributes
    ----------
    mean_ranks : numpy.ndarray
        One for each algorithm; 1 is best.
    statistic, p_value : float
        Chi-square, corrected for ties, and its p-value.
    instances : int
        How many rows were ranked, which :func:`post_hoc` needs to know.
    """

    mean_ranks: NDArray[np.float64]
    statistic: float
    p_value: float
    instances: int = 0


def _known(name: str, values: ArrayLike, dimensions: int) -> NDArray[np.float64]:
    array = np.asarray(values, float)
    if array.ndim != dimensions or array.size == 0 or not np.isfinite(array).all():
        raise InputError(
            f"{name} must be a {('list', 'table')[dimensions - 1]} of numbers, with none unknown"
        )
    return array


def arpd(values: ArrayLike, best: float) -> float:
    """Equation 7: the mean of the runs' values, in percent above ``best``."""
    if real_number("best", best) <= 0:
        raise InputError(f"best must be above 0, not {best}")
    return float(100 * (_known("values", values, 1).mean() - best) / best)


def rebase(deviation: Any, old_best: Any, new_best: Any) -> Any:
    """An ARPD against ``old_best`` as one against ``new_best``. It works on arrays, and NaN stays NaN."""
    return (100 + deviation) * old_best / new_best - 100


def friedman(scores: ArrayLike) -> Friedman:
    """Test whether algorithms differ, from a row for each instance and a column for each. Lower is better.

    A row with an empty cell, NaN, cannot be ranked and is left out.
    """
    from scipy import stats

    rows = np.asarray(scores, float)
    if rows.ndim == 2 and len(rows) and not len(rows := rows[~np.isnan(rows).any(axis=1)]):
        raise InputError("every row of scores has an unknown cell: leave out the algorithm that is unknown")
    ranks = stats.rankdata(_known("scores", rows, 2), axis=1)
    algorithms = ranks.shape[1]
    centred = ranks - (algorithms + 1) / 2
    if not centred.any():
        return Friedman(ranks.mean(axis=0), 0.0, 1.0, len(ranks))
    statistic = (algorithms - 1) * (centred.sum(axis=0) ** 2).sum() / (centred**2).sum()
    return Friedman(
        ranks.mean(axis=0), float(statistic), float(stats.chi2.sf(statistic, algorithms - 1)), len(ranks)
    )


def finner(p_values: ArrayLike) -> NDArray[np.float64]:
    """Finner's step-down adjustment of p-values, which come back in the order given."""
    raw = _known("p_values", p_values, 1)
    if raw.min() < 0 or raw.max() > 1:
        raise InputError("p_values must be between 0 and 1")
    rising, adjusted = np.argsort(raw), np.empty(len(raw))
    powers = len(raw) / np.arange(1, len(raw) + 1)
    with np.errstate(divide="ignore"):  # This is 1 - (1 - p) ** power, in a form that keeps a tiny p.
        adjusted[rising] = np.maximum.accumulate(-np.expm1(powers * np.log1p(-raw[rising])))
    return adjusted


def post_hoc(mean_ranks: ArrayLike, instances: int, control: int) -> NDArray[np.float64]:
    """Finner-adjusted, two-sided p-values of each algorithm against the one at ``control``, whose own is NaN."""
    from scipy import stats

    ranks = _known("mean_ranks", mean_ranks, 1)
    control, count = whole_number("control", control, 0, len(ranks) - 1), len(ranks)
    error = np.sqrt(count * (count + 1) / (6 * whole_number("instances", instances, 1)))
    z = np.delete(ranks - ranks[control], control) / error
    return np.insert(finner(2 * stats.norm.sf(abs(z))), control, np.nan)
