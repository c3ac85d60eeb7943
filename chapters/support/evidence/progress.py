"""How stored runs improved as they spent their budget."""

import numpy as np
import pandas as pd


def mean_progress(runs: pd.DataFrame) -> pd.Series:
    """The mean gap of runs with one budget, at each power of two evaluations and at the end."""
    budget = runs.budget.iloc[0]
    points = [*(2**power for power in range(12, int(budget).bit_length())), budget + 1]
    gaps = [
        [100 * (min(value for spent, value in history if spent < point) / best - 1) for point in points]
        for history, best in zip(runs.convergence, runs.best)
    ]
    return pd.Series(np.mean(gaps, axis=0), points)
