"""The picture of the findings: DEP's wins, ties and losses against its rivals, in the paper and in our runs."""

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure

from ..evidence import tallies

_PARTS = {
    "wins": ("DEP wins", {"color": "C0"}, "white"),
    "ties": ("tie", {"color": "0.85"}, "black"),
    "losses": ("a rival wins", {"color": "#f5b98a", "hatch": "//"}, "black"),
    "unknown": ("lost in our scan", {"color": "white", "edgecolor": "0.6", "linestyle": ":"}, "black"),
}


def counts(table: pd.DataFrame) -> pd.DataFrame:
    """All that the picture shows, from a table `with_runs`: a row for each bar."""
    bars = {
        (f"{jobs} jobs", source): count(rows)._asdict()
        for jobs, rows in table.groupby("jobs")
        for source, count in [("the paper", tallies.published), ("our runs", tallies.ours)]
    }
    return pd.DataFrame.from_dict(bars, orient="index")


def draw(bars: pd.DataFrame) -> Figure:
    figure, ax = plt.subplots(figsize=(6, 4.3))
    places = [number + 0.6 * (number // 2) for number in range(len(bars))]
    starts = bars.cumsum(axis=1) - bars
    for part, (label, style, ink) in _PARTS.items():
        widths = bars[part].where(bars[part] > 0)
        drawn = ax.barh(places, widths, 0.88, starts[part], label=label, **{"edgecolor": "white"} | style)
        labels = [count or "" for count in bars[part]]
        ax.bar_label(drawn, labels, label_type="center", color=ink, weight="bold")
    ax.set_yticks(places, bars.index.get_level_values(1))
    for place, jobs in zip(places[::2], bars.index.get_level_values(0)[::2]):
        ax.text(
            -0.23,
            place + 0.5,
            jobs,
            transform=ax.get_yaxis_transform(),
            ha="right",
            va="center",
            weight="bold",
        )
    ax.set(xlabel="test problems", xlim=(0, 30.2), ylim=(places[-1] + 0.7, -0.7))
    ax.tick_params(axis="y", length=0)
    ax.spines.left.set_visible(False)
    figure.suptitle("DEP's average result against the best of four rivals", size=12)
    figure.legend(loc="outside lower center", ncols=4, columnspacing=1, handletextpad=0.4)
    return figure
