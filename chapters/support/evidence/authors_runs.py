"""Our runs of the authors' C++, and how they stand to Table 1."""

import pandas as pd
from scipy import special

from .effects import Effect
from .plans import TRAILING
from .results import DATA, PAPER_RUNS

AUTHORS = "authors"
FIRST_RELEASE = "d3967ea"


def load(table: pd.DataFrame) -> pd.DataFrame:
    """The runs of the first release, with the columns that `stored_runs` gives ours."""
    runs = pd.read_csv(DATA / "authors_program.csv").rename(columns={"evaluations": "budget"})
    runs = runs[runs.commit == FIRST_RELEASE].join(table[["best", "full_budget"]], on="instance")
    return runs.assign(gap=100 * (runs.total_flow_time - runs.best) / runs.best, method=AUTHORS)


def on_chosen(table: pd.DataFrame) -> pd.DataFrame:
    """Its runs on the chosen instances, at the full budget."""
    runs = load(table)
    return runs[runs.instance.isin(TRAILING) & (runs.budget == runs.full_budget)]


def above_table1(gaps: pd.Series, published: float) -> Effect:
    """One instance's mean gap minus the published ARPD. The interval allows for the luck of the paper's runs too."""
    error = gaps.std() * (1 / len(gaps) + 1 / PAPER_RUNS) ** 0.5
    return Effect(gaps.mean() - published, special.stdtrit(len(gaps) - 1, 0.975) * error)


def misses_table1(table: pd.DataFrame) -> bool:
    """Whether the C++ is significantly worse than Table 1 on each chosen instance."""
    gaps = on_chosen(table).groupby("instance").gap
    return all(above_table1(gaps.get_group(name), table.DEP[name]).sign == 1 for name in TRAILING)
