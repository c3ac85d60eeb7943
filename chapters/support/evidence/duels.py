"""DEP against a rival, run by run: at the paper's budget, or at equal time."""

from collections.abc import Sequence

import pandas as pd

from .plans import SIX
from .results import REPLICA


def at_full_budget(runs: pd.DataFrame) -> pd.DataFrame:
    return runs[runs.budget == runs.full_budget]


def best_after(convergence: Sequence[tuple[int, int]], evaluations: int) -> tuple[int, int]:
    """Bounds on a run's best value by then. Only the last improvement before each power of two is stored."""
    most = min(value for spent, value in convergence if spent <= evaluations)
    return min(value for spent, value in convergence if spent < 2 ** evaluations.bit_length()), most


def duels(runs: pd.DataFrame, method: str, equal_time: bool = False) -> pd.DataFrame:
    """Bounds on DEP's lead over a method, for each larger instance and seed on which both were run.

    At equal time, the method's longest run is used, and the slower of the two is read when the quicker ends.
    """
    runs = runs[runs.instance.isin(SIX)]
    deps = at_full_budget(runs[runs.method == REPLICA]).set_index(["instance", "seed"])
    theirs = (runs if equal_time else at_full_budget(runs)).query("method == @method")
    rows = []
    for rival in theirs.sort_values("budget").drop_duplicates(["instance", "seed"], keep="last").itertuples():
        if (rival.instance, rival.seed) in deps.index:
            pair = deps.loc[rival.instance, rival.seed], rival
            seconds = min(run.seconds for run in pair)
            spent = [
                max(1, round(run.evaluations * (seconds / run.seconds if equal_time else 1))) for run in pair
            ]
            (dep_low, dep_high), (low, high) = (best_after(run.convergence, n) for run, n in zip(pair, spent))
            leads = [100 * lead / rival.best for lead in (low - dep_high, high - dep_low)]
            rows.append([rival.instance, *leads, *(n / rival.full_budget for n in spent)])
    return pd.DataFrame(rows, columns=["instance", "least", "most", "dep_share", "rival_share"])
