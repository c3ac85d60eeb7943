"""The statement of findings on the front page. `python -m support.wording.findings` renews the README's copy."""

import math
import re
import textwrap

import pandas as pd

from deplib import analysis

from ..evidence import agreement, effects, repeats, results, rival_runs, smoothness, verdicts
from .phrases import counted, interval, listed, signed

README = results.DATA.parent / "README.md"
_COPY = re.compile(r"(?<=<!-- findings -->\n).*?(?=<!-- end of findings -->)", re.DOTALL)


def coverage(table: pd.DataFrame) -> str:
    """How far the experiment has come, from a table `with_runs`."""
    made, planned = table.runs.clip(upper=table.planned).sum(), table.planned.sum()
    share = f"all {planned:,}" if made == planned else f"{made:,} of the {planned:,}"
    extra = f", and {table.runs.sum() - made:,} more," if table.runs.sum() > made else ""
    covered = "all" if table.runs.all() else f"{table.ours.count()} of the"
    return f"{share} planned runs{extra} on {covered} {len(table)} instances"


def on_claims(table: pd.DataFrame) -> str:
    tally = verdicts.judge(table).verdict.value_counts()
    labels = {
        verdicts.YES: "reproduced",
        verdicts.NEAR: "missed by no more than chance",
        verdicts.NO: "not reproduced",
        verdicts.OPEN: "open",
    }
    parts = [f"{tally[verdict]} {label}" for verdict, label in labels.items() if verdict in tally]
    caveat = ", and can still change" if (table.runs < table.planned).any() else ""
    return (
        f"**The paper's {tally.sum()} claims: {listed(parts)}.** We run DEP set as its authors' program is, at "
        f"the paper's budgets. The verdicts rest on {coverage(table)}{caveat}."
    )


def refuted(table: pd.DataFrame) -> list[str]:
    judged = verdicts.judge(table).verdict
    return [f"Not reproduced: “{claim}”." for claim in judged.index[judged == verdicts.NO]]


def _on_pools(pools: pd.DataFrame) -> str:
    """Every pool that differs from Table 1, and the widest in any case."""
    differing, sentences = pools[pools.outcome == agreement.DIFFERS], []
    for sign, finding, word in [(1, "shortfall", "worse"), (-1, "lead", "better")]:
        amounts = [
            f"by {amount:.3f}% on {name} ({amount - pool.margin:.3f} to {amount + pool.margin:.3f})"
            for name, pool in differing.iterrows()
            if (amount := sign * pool.difference) > 0
        ]
        if amounts:
            sentences.append(f"Pooling the sizes shows a real {finding}: ours are {word} {listed(amounts)}.")
    for name, pool in pools.tail(1).dropna().iterrows():
        if pool.outcome != agreement.DIFFERS:
            sentences.append(
                f"Pooled over {name}, ours minus the paper's is {signed(pool.difference, 3)}% "
                f"({interval(pool.difference, pool.margin, 3)}), which is within chance."
            )
    return f" {' '.join(sentences)} Brackets give {1 - agreement.RISK:.1%} intervals." if sentences else ""


def on_table1(table: pd.DataFrame) -> str:
    compared = agreement.compare(table)
    sizes, pools = compared.drop(list(agreement.POOLS)), compared.loc[list(agreement.POOLS)]
    agree = sum(sizes.outcome == agreement.AGREES)
    undecided = sum(sizes.outcome.isin([agreement.OPEN, agreement.TOO_FEW]))
    differing = sizes.difference[sizes.outcome == agreement.DIFFERS]
    parts = [f"agree with it in {agree}", f"differ in {len(differing) or 'none'}"]
    parts += [f"cannot yet tell in {undecided}"] if undecided else []
    text = (
        f"**Of the {len(sizes)} sizes in the paper's Table 1, our runs {listed(parts)}.** We compare the "
        "average run's result with the paper's, in percent of the best value."
    )
    for word, some in [("worse", differing[differing > 0]), ("better", differing[differing < 0])]:
        if len(some):
            by = f"{'up to ' if len(some) > 1 else ''}{some.abs().max():.2f}%"
            text += f" Ours are {word} on {listed(some.index)}, by {by}."
    return text + _on_pools(pools)


def on_ranks(table: pd.DataFrame) -> str:
    """Where DEP leads its rivals, in the sizes that have their planned runs."""
    first = {
        size: ranks[-1] == ranks.min()
        for size, rows in table.groupby("size", sort=False)
        if (rows.runs >= rows.planned).all()
        for ranks in repeats.mean_ranks(rows.ours.to_numpy()[None], rows[results.RIVALS].to_numpy())
    }
    behind = [size for size in first if not first[size]]
    finished = "" if len(first) == table["size"].nunique() else " that we have finished"
    return (
        f"**Beside the published results of its four rivals, our DEP ranks first or level first in "
        f"{sum(first.values())} of the {counted(len(first), 'size')}{finished}.**"
    ) + (f" A rival is ahead in {listed(behind)}." if behind else "")


def on_rivals(table: pd.DataFrame) -> str:
    runs = rival_runs.load(table)
    counted_answer = rival_runs.answer(rival_runs.from_one_start(runs))
    timed_answer = rival_runs.answer(rival_runs.by_the_clock(runs))
    return (
        f"**Against our own versions of the four rivals, {counted_answer}.** That is on "
        f"{len(rival_runs.LARGER)} instances of 50 and 100 jobs, from the same start and with the same budget. At "
        f"equal processor time, {'the answer is the same' if timed_answer == counted_answer else timed_answer}."
    )


def on_generators(runs: pd.DataFrame) -> str:
    full = smoothness.full_runs(runs)
    return (
        f"**The paper's hypothesis that the gentlest moves search best is {smoothness.verdict(full)}.** It mutates by "
        f"swaps of adjacent jobs, and passes over two other kinds of move. At its budget, on "
        f"{len(smoothness.SEEDS)} instances of 50 and 100 jobs, {smoothness.answer(full)}."
    )


def on_direction(runs: pd.DataFrame) -> str:
    change = effects.changes(runs[runs.budget == runs.full_budget], "dep", "dep:direction=text")
    return (
        "**The paper's text and its authors' program mutate in opposite directions.** At the full budget, the "
        f"text's direction did worse on {sum(change > 0)} of the {counted(len(change), 'instance')} tried, and "
        f"moved the mean result by {signed(change.mean())}% of the best value."
    )


def on_solver(table: pd.DataFrame) -> str:
    contest = pd.read_csv(results.DATA / "contests/taillard.csv").query("method == 'auto'")
    rows = contest.join(table, on="instance")
    ours = (100 * (rows.total_flow_time / rows.best_known - 1)).groupby(rows.jobs).mean()
    worst = math.ceil(100 * ours.max()) / 100
    theirs = analysis.rebase(rows.DEP, rows.best, rows.best_known).groupby(rows.jobs).mean()
    lead = (
        "DEP is no longer the method to use." if (ours < theirs).loc[100:].all() else "We also have a solver."
    )
    return (
        f"**{lead}** In {rows.limit.max():g} seconds on {rows.cores.max()} cores, over {len(rows)} instances, "
        f"`deplib solve` is on average at most {worst:.2f}% above the best known values at any number of "
        f"jobs. On those of 500 jobs, DEP's published results are {theirs[500]:.1f}% above them."
    )


def on_records(table: pd.DataFrame) -> str:
    large = pd.read_csv(results.DATA / "records.csv").join(table, on="instance").query("jobs >= 100")
    return (
        f"**Our records** are below two public tables on {sum(large.total_flow_time < large.best_known)} of the "
        f"{len(large)} instances with 100 jobs or more. They are not proved optimal."
    )


def on_speed() -> str:
    runs = results.benchmarks().loc["AVX2"]
    rates = runs.long_rate
    return (
        f"**Our DEP makes {rates['100x20']:.1f} million evaluations a second** on 100 jobs and 20 machines, and "
        f"{rates['500x20']:.2f} million on 500 jobs, on one core with AVX2. That is {runs.ratio['100x20']:.0f} and "
        f"{runs.ratio['500x20']:.0f} times as fast as a plain DEP compiled by numba."
    )


def bullets(*points: str | list[str]) -> str:
    """A list among the points is set beneath the point before it."""
    return "\n".join(
        textwrap.fill(
            text, 120, initial_indent=mark, subsequent_indent=" " * len(mark), break_on_hyphens=False
        )
        for point in points
        for mark, texts in [("- ", [point]) if isinstance(point, str) else ("  - ", point)]
        for text in texts
    )


def statement() -> str:
    """What the project finds, as Markdown bullets computed from the files in `data`."""
    published = results.table1()
    runs = results.stored_runs(published)
    table = results.with_runs(published, results.full_runs(runs))
    return bullets(
        on_claims(table),
        refuted(table),
        on_table1(table),
        on_ranks(table),
        on_rivals(published),
        on_generators(runs),
        on_direction(runs),
        on_solver(table),
        on_records(table),
        on_speed(),
    )


def renewed(readme: str) -> str:
    """The README's text with today's statement between its two marks."""
    text, places = _COPY.subn(lambda _: f"{statement()}\n", readme)
    if places != 1:
        raise ValueError(
            "the README needs the lines <!-- findings --> and <!-- end of findings -->, once each"
        )
    return text


if __name__ == "__main__":
    README.write_text(renewed(README.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
