"""The published figures and our stored runs, as tables. A gap is in percent above Table 1's best value."""

from functools import cache
from pathlib import Path

import pandas as pd

import deplib
from deplib import experiments
from deplib.experiments._table import PUBLISHED

DATA = Path(__file__).resolve().parents[3] / "data"
REPLICA, PRINTED = "dep", "dep-printed"
RIVALS = list(PUBLISHED.values())[:4]
PAPER_RUNS = 20
# The runs that the rules ask for before they judge an instance. These were fixed with the rules, and must not
# follow the plan: raising them would withdraw verdicts that have been given.
REQUIRED_RUNS = {
    REPLICA: {20: 20, 50: 20, 100: 20, 200: 5, 500: 1},
    PRINTED: {20: 5, 50: 5, 100: 5, 200: 5, 500: 5},
}


def table1() -> pd.DataFrame:
    """Table 1, a row for each instance. `earlier_best` is the best value known before the paper."""
    table = pd.read_csv(DATA / "table1.csv", index_col="instance").rename(columns=PUBLISHED)
    shops = [deplib.taillard(name) for name in table.index]
    return table.assign(
        size=[f"{shop.jobs}x{shop.machines}" for shop in shops],
        jobs=[shop.jobs for shop in shops],
        full_budget=[shop.budget for shop in shops],
        best_known=[shop.best_known for shop in shops],
        required=[REQUIRED_RUNS[REPLICA][shop.jobs] for shop in shops],
        earlier_best=pd.read_csv(DATA / "ceberio_table1.csv", index_col="instance").best,
    )


def table1_ranks() -> pd.DataFrame:
    """Table 1's mean ranks, a row for each size."""
    ranks = pd.read_csv(DATA / "table1_ranks.csv").rename(columns=PUBLISHED)
    return ranks.set_axis([f"{n}x{m}" for n, m in zip(ranks.jobs, ranks.machines)])[[*RIVALS, "DEP"]]


def with_gaps(runs: list[experiments.Run]) -> pd.DataFrame:
    """A row for each run, with its gap, its starts and the facts of its instance."""
    facts = table1()[["size", "jobs", "best", "best_known", "full_budget"]]
    rows = pd.DataFrame(map(vars, runs)).join(facts, on="instance")
    return rows.assign(gap=100 * (rows.total_flow_time - rows.best) / rows.best, starts=rows.restarts + 1)


def stored_runs() -> pd.DataFrame:
    """Every run in `data/runs`, of any method and budget."""
    runs = with_gaps(experiments.read_runs(DATA / "runs"))
    return runs.sort_values(["instance", "method", "seed"], ignore_index=True)


def full_runs(*methods: str) -> pd.DataFrame:
    """These methods' runs under the paper's protocol: the full budget, and at most 20 on an instance."""
    runs = stored_runs()
    return runs[
        runs.method.isin(methods) & (runs.budget == runs.full_budget) & runs.seed.between(1, PAPER_RUNS)
    ]


def with_runs(table: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """The table, with what these runs give on each instance: all that the verdicts rest on."""
    earlier = runs.instance.map(table.earlier_best)
    each = runs.assign(
        reached=runs.total_flow_time <= earlier, improved=runs.total_flow_time < earlier
    ).groupby("instance")
    counts = each[["reached", "improved"]].sum().assign(runs=each.size())
    return table.join(counts.reindex(table.index, fill_value=0)).assign(
        ours=each.gap.mean(), variance=each.gap.var(), restarts=each.restarts.median()
    )


def replication(version: str = REPLICA) -> pd.DataFrame:
    """Table 1 `with_runs` of the replica, or of the printed algorithm. No run of any other method enters."""
    table = table1()
    return with_runs(table.assign(required=table.jobs.map(REQUIRED_RUNS[version])), full_runs(version))


@cache
def lr_value(name: str) -> int:
    shop = deplib.taillard(name)
    return deplib.total_flow_time(shop, deplib.liu_reeves(shop))


def lr_gaps(rows: pd.DataFrame) -> pd.Series:
    """The gap of LR's order, with no search, on these rows of Table 1."""
    return 100 * ([lr_value(name) for name in rows.index] / rows.best - 1)


def pooled_variance(rows: pd.DataFrame) -> tuple[float, int]:
    """The variance between runs on one instance, averaged over these rows, and its degrees of freedom."""
    repeated = rows.runs.to_numpy() > 1
    weights = rows.runs.to_numpy()[repeated] - 1
    freedom = int(weights.sum())
    return (
        float(weights @ rows.variance.to_numpy()[repeated]) / freedom if freedom else float("nan")
    ), freedom
