"""Measures of a run up to its first restart. Where the budget ends first, a measure counts as the budget."""

import numpy as np
import pandas as pd
from scipy import stats

import deplib
from deplib.experiments import Task

from .effects import Effect
from .load import traces
from .traces import SERIES

_CONVERGED = 0.25  # Of the first diversity.
_DOMINATED = 0.6  # Of the first distance to LR's order.


def load(plan: list[Task]) -> pd.DataFrame:
    rows = traces("descents", plan)
    return measured(
        rows.assign(**{name: [np.array(text.split(), float) for text in rows[name]] for name in SERIES})
    )


def measured(rows: pd.DataFrame) -> pd.DataFrame:
    """Add the evaluations until the population has `converged`, is `dominated` by LR's order, and has `collapsed`."""
    ends = rows.collapse.fillna(rows.budget)

    def until(series: str, share: float) -> list[float]:
        return [_crossing(*descent, share) for descent in zip(rows.evaluations, rows[series], ends)]

    return rows.assign(
        jobs=[deplib.taillard(name).jobs for name in rows.instance],
        collapsed=ends,
        converged=until("diversity", _CONVERGED),
        dominated=until("distance_to_lr", _DOMINATED),
    )


def _crossing(evaluations: np.ndarray, values: np.ndarray, end: float, share: float) -> float:
    """When the values first fall to this share of the first one, by a straight line between two looks."""
    level = share * values[0]
    if values.min() > level:
        return end
    after = int(np.argmax(values <= level))
    return float(np.interp(level, values[[after, after - 1]], evaluations[[after, after - 1]]))


def collapse_on(jobs: int, descents: pd.DataFrame) -> Effect:
    """The evaluations to a collapse on this many jobs, by a power law through these descents."""
    # With the origin at `jobs`, the line's intercept is the estimate.
    line = stats.linregress(np.log(descents.jobs / jobs), np.log(descents.collapsed))
    bounds = stats.t.interval(0.95, len(descents) - 2, line.intercept, line.intercept_stderr)
    return Effect(*np.exp([line.intercept, *bounds]), is_factor=True)
