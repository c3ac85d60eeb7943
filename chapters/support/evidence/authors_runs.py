"""Our runs of the authors' C++, and how they stand to Table 1."""

import pandas as pd
from scipy import stats

from .effects import Effect
from .results import DATA, PAPER_RUNS, table1

AUTHORS = "authors"
FIRST_RELEASE, THREE_SETS = "d3967ea", "ec6e6f5"


def load(commit: str = FIRST_RELEASE) -> pd.DataFrame:
    """The runs of one commit, with the columns that ours have."""
    runs = pd.read_csv(DATA / "authors_program.csv").rename(columns={"evaluations": "budget"})
    runs = runs[runs.commit == commit].join(table1()[["best", "full_budget"]], on="instance")
    return runs.assign(gap=100 * (runs.total_flow_time - runs.best) / runs.best, method=AUTHORS)


def above_table1(gaps: pd.Series, published: float) -> Effect:
    """One instance's mean gap minus the published ARPD. The interval allows for the luck of the paper's runs too."""
    excess, error = gaps.mean() - published, gaps.std() * (1 / len(gaps) + 1 / PAPER_RUNS) ** 0.5
    return Effect(excess, *stats.t.interval(0.95, len(gaps) - 1, excess, error))
