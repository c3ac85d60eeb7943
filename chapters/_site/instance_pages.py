"""A Sphinx extension that gives each instance a page with its best order and its runs, and links its rows there."""

import re
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd
from sphinx.application import Sphinx

import deplib
from deplib.experiments import Run, read_runs
from deplib.experiments._runfile import as_text

_FOLDER = "instances"


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", link_rows)
    app.connect("html-collect-pages", pages)
    return {"parallel_read_safe": True}


def link_rows(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object) -> None:
    """This is done here and not in the notebooks, where there is no such page to link to."""

    def link(found: re.Match[str]) -> str:
        return f'<th><a href="{context["pathto"](f"{_FOLDER}/{found[1]}")}">{found[1]}</a>'

    if "body" in context:
        context["body"] = re.sub(r"<th>(ta\d{3})\b", link, context["body"])


def pages(app: Sphinx) -> Iterator[tuple[str, dict[str, str], str]]:
    data, folder = Path(app.srcdir, "data"), Path(app.outdir, _FOLDER)
    folder.mkdir(exist_ok=True)
    every_run, best = read_runs(data / "runs"), pd.read_csv(data / "table1.csv", index_col="instance").best
    for record in pd.read_csv(data / "records.csv").itertuples():
        name, shop = record.instance, deplib.taillard(record.instance)
        runs = [run for run in every_run if run.instance == name]
        (folder / f"{name}.csv").write_text(as_text(runs), encoding="utf-8", newline="\n")
        title = f"{name}: {shop.jobs} jobs on {shop.machines} machines"
        body = f"<section><h1>{title}</h1>{_on_record(record, shop, best[name])}{_on_runs(runs, shop, best[name])}"
        yield f"{_FOLDER}/{name}", {"title": title, "body": f"{body}</section>"}, "page.html"


def _on_record(record: Any, shop: deplib.Instance, best: int) -> str:
    lead = shop.best_known - record.total_flow_time
    standing = f"{abs(lead):,} {'below' if lead > 0 else 'above'}" if lead else "equal to"
    return f"""<p>Our best order has a total flow time of <strong>{record.total_flow_time:,}</strong>, which is
{standing} the best value in <a href="../chapters/appendix_records.html">the public tables</a>.
The best value of 2014 is {best:,}, as far as our copy of the paper shows.</p>
<h2>Our best order</h2>
<p>This command holds the order, with the jobs counted from 1, and scores it.</p>
{_command(f"deplib evaluate {shop.name} --sequence {record.sequence}")}
<p>This one found it.</p>
{_command(record.command)}"""


def _on_runs(runs: list[Run], shop: deplib.Instance, best: int) -> str:
    rows = pd.DataFrame(map(vars, runs))
    rows["gap"] = (100 * (rows.total_flow_time / best - 1)).round(2)
    rows["budget"] = [f"{100 * budget / shop.budget:.3g}%" for budget in rows.budget]
    summary = rows.groupby(["method", "budget"], as_index=False).agg(
        **{"runs": ("seed", "size"), "least": ("total_flow_time", "min"), "mean": ("total_flow_time", "mean")}
    )
    summary["mean gap"] = (100 * (summary.pop("mean") / best - 1)).round(2)
    each = rows.sort_values(["method", "budget", "seed"])
    each = each[["method", "budget", "seed", "total_flow_time", "gap", "restarts"]]
    each = each.rename(columns={"total_flow_time": "total flow time"})
    checks = f"deplib verify {shop.name}.csv\ndeplib verify {shop.name} --method dep --seed 1"
    return f"""<h2>Our runs</h2>
<p><a href="{shop.name}.csv" download>{shop.name}.csv</a> holds all {len(runs)}, each with its order. The first command
checks every value in that file, and the second makes one run again.
<a href="../chapters/reference/runs.html">Experiments and stored data</a> explains the methods' names.</p>
{_command(checks)}
<p>A budget is a share of the paper's {shop.budget:,} evaluations. A gap is in percent above the best value
of 2014.</p>
{_table(summary)}
<details><summary>Show each run</summary>{_table(each)}</details>"""


def _command(text: str) -> str:
    return f'<div class="highlight wrapped"><pre>{escape(text)}</pre></div>'


def _table(rows: pd.DataFrame) -> str:
    return f'<div class="cell_output"><div class="output text_html">{rows.to_html(index=False, border=0)}</div></div>'
