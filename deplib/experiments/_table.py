"""Table 1 beside our stored runs and the user's. Every gap here is in percent above Table 1's Best."""

from typing import TYPE_CHECKING, Any

from .. import analysis
from .._core.taillard import PACKAGE_DATA, catalogue
from .._plumbing.checks import InputError, one_of
from ._runfile import PathLike, Run, read_runs
from ._stored import stored_runs

if TYPE_CHECKING:
    import pandas as pd

PUBLISHED = {"aga": "AGA", "vns4": "VNS4", "gm_eda": "GM-EDA", "hgm_eda": "HGM-EDA", "dep": "DEP"}
_OURS = ("dep", "dep-printed")
_FACTS = ["size", "Best", "instances"]  # The columns that hold no gaps.


def table(*paths: PathLike, by: str = "instance", runs: bool = False) -> "pd.DataFrame":
    """Each method's mean gap to Table 1's Best, in percent. An empty cell is unknown.

    Columns that begin with "paper" are Table 1's, and those that begin with "our" are the book's runs at the paper's
    budget. Table 1's Best dates from 2014, and on many instances lies above ``Instance.best_known``.

    Parameters
    ----------
    *paths
        Run files, or folders of them. Each of their methods gets a column, whose name gives the budget unless that
        is the paper's. The table then has only the instances in these files.
    by
        "instance", or "size" for means over the ``instances`` of each size. Those are the ones on which every
        method with a figure in the row is known, so that the figures can be compared.
    runs
        Give the number of runs behind each cell instead. With "size" it is the mean for an instance.
    """
    one_of("by", by, ("instance", "size"))
    gaps, counts = gaps_and_runs(*paths)
    shown = counts if runs else gaps
    return shown if by == "instance" else by_size(shown)


def gaps_and_runs(*paths: PathLike) -> tuple["pd.DataFrame", "pd.DataFrame"]:
    """Both tables by instance, from one reading of the files."""
    import pandas as pd

    published = pd.read_csv(PACKAGE_DATA / "table1.csv", index_col="instance")
    given = read_runs(*paths)
    if paths and not given:
        raise InputError(f"there are no runs in {', '.join(map(str, paths))}")
    ours = [
        (run.instance, f"our {run.method}", run.total_flow_time)
        for run in stored_runs()
        if run.method in _OURS
    ]
    theirs = [(run.instance, _label(run), run.total_flow_time) for run in given]
    values = pd.DataFrame(ours + theirs, columns=["instance", "method", "value"])
    cells = values.groupby(["instance", "method"]).value
    labels = sorted({label for _, label, _ in ours}) + sorted({label for _, label, _ in theirs})

    paper = published[list(PUBLISHED)].rename(columns=lambda name: f"paper {PUBLISHED[name]}")
    gaps = paper.join(100 * (cells.mean().unstack()[labels].div(published.best, axis=0) - 1))
    counts = (0 * paper + 20).join(cells.size().unstack()[labels])
    best = published.best.loc[sorted({run.instance for run in given}) or slice(None)]
    sizes = best.index.map(lambda name: "{jobs}x{machines}".format(**catalogue()[name]))
    facts = pd.DataFrame({"size": sizes, "Best": best})
    return facts.join(gaps), facts.join(counts)


def by_size(by_instance: "pd.DataFrame") -> "pd.DataFrame":
    import pandas as pd

    cells = by_instance.drop(columns=_FACTS, errors="ignore")
    common = {size: _comparable(rows) for size, rows in cells.groupby(by_instance["size"], sort=False)}
    means = [{"instances": len(rows), **rows.mean()} for rows in common.values()]
    return pd.DataFrame(means, pd.Index(list(common), name="size"), ["instances", *cells.columns])


def _comparable(rows: "pd.DataFrame") -> "pd.DataFrame":
    """The cells that share their instances. A column of ours is left out unless it has them all."""
    partial = [name for name in rows.filter(regex="^our ") if rows[name].isna().any()]
    return rows.drop(columns=partial).dropna(axis=1, how="all").dropna()


def _label(run: Run) -> str:
    """A method's name, with whatever keeps its runs from being the paper's protocol."""
    row = catalogue()[run.instance]
    full, label = int(row["evaluations"]), run.method
    share = float(f"{run.budget / full:.3g}")
    if run.budget != full:
        is_share = round(share * full) == run.budget and len(str(run.budget).rstrip("0")) > 3
        label += f" at {100 * share:g}% of the budget" if is_share else f" at {run.budget:,} evaluations"
    ended_early = run.stopped == "target" and run.total_flow_time > int(row["best_known"])
    return label + ", stopped at a target" * ended_early


def standings(gaps: "pd.DataFrame", against: str = "paper DEP") -> "pd.DataFrame":
    """Compare the methods of a :func:`table` by instance, or of any rows and columns of it, as the paper does.

    Gaps are rounded to two decimals first, as Table 1's are. The result has a row for each method, with these columns.

    - ``wins``, ``ties`` and ``losses`` are its own against the method ``against``, on the instances where both are
      known. ``difference`` is its mean gap there, less the other's.
    - ``rank`` is its mean rank, where 1 is best, on the ``ranked`` instances: those on which every method is known.
      A method that is known on none is left out.
    - ``friedman`` is the p-value of the test that all methods rank alike, and ``finner`` the adjusted p-value of the
      test that this one ranks as ``against`` does.
    """
    import pandas as pd

    gaps = gaps.drop(columns=_FACTS, errors="ignore").round(2)
    differences = gaps.sub(gaps[one_of("against", against, list(gaps.columns))], axis=0)
    found: dict[str, Any] = {
        "wins": (differences < 0).sum(),
        "ties": (differences == 0).sum(),
        "losses": (differences > 0).sum(),
        "difference": differences.mean(),
    }
    ranked = gaps.dropna(axis=1, how="all").dropna()
    found |= {"ranked": len(ranked), **dict.fromkeys(["rank", "friedman", "finner"], float("nan"))}
    if len(ranked) and len(ranked.columns) > 1:
        test = analysis.friedman(ranked)
        found |= {"rank": pd.Series(test.mean_ranks, ranked.columns), "friedman": test.p_value}
        if against in ranked:
            p_values = analysis.post_hoc(test.mean_ranks, len(ranked), ranked.columns.get_loc(against))
            found["finner"] = pd.Series(p_values, ranked.columns)
    return pd.DataFrame(found, gaps.columns).rename_axis("method")
