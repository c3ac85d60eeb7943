"""Do our runs bear out each claim?"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from . import agreement, repeats, tallies
from .claims import CLAIMS, Arpds, BestOf20, Claim, Lowest, Ranks, Restarts
from .effects import FAILS, HOLDS
from .results import PAPER_RUNS, RIVALS

NEAR, OPEN, NOT_JUDGED = "missed within chance", "open", "not judged"
RARE = 0.025  # One tail of a 95% interval.
Finding = tuple[str, str]


def _arpds(table: pd.DataFrame) -> Finding:
    outcomes = agreement.compare(table).outcome
    sizes, pools = outcomes.drop(list(agreement.POOLS)), outcomes[list(agreement.POOLS)]
    agree, differ = sum(sizes == agreement.AGREES), sum(sizes == agreement.DIFFERS)
    undecided = len(sizes) - agree - differ
    evidence = f"Of the {len(sizes)} sizes, we agree in {agree} and differ in {differ}."
    if undecided:
        evidence += f" We cannot tell in {undecided}."
    return FAILS if differ or (pools == agreement.DIFFERS).any() else OPEN if undecided else HOLDS, evidence


def allowance(lucky: int) -> float:
    """How far two experiments' counts can differ, if `lucky` instances owe their place to a single run.

    The variance of a count is at most the expected number of those, and that of a difference is twice as much.
    Two are added, as is usual with small counts, because seeing none does not show that there is no luck.
    """
    return 1.96 * (2 * (lucky + 2)) ** 0.5


def _best_of_20(claim: BestOf20, rows: pd.DataFrame) -> Finding:
    hits, short = rows[claim.event], rows.runs < PAPER_RUNS
    found, undecided = (hits > 0).sum(), (short & (hits == 0)).sum()
    missing = (PAPER_RUNS - rows.runs)[short].sum()
    evidence = f"{found} of {len(rows)}: {tallies.best_runs(rows)}."
    if found >= claim.count:
        return HOLDS, evidence
    # Runs still to come are counted for the claim before it is refuted, and against it before it is excused.
    if found + undecided + allowance((hits == 1).sum() + undecided) < claim.count:
        return FAILS, evidence
    if found + undecided < claim.count <= found + allowance((~short & (hits == 1)).sum()):
        return NEAR, evidence
    return OPEN, f"{evidence} Runs lacking: {missing}."


def _verdict(completed: np.ndarray, possible: bool, repeated: np.ndarray, finished: bool) -> str:
    """The verdict on a claim about ARPDs, from whether it holds in each draw.

    `possible` and `repeated` grant the claim all that lacks its required runs. A mean of a few runs is noisy, and
    noise drags the leader's rank towards the middle, so early runs may confirm a claim but never refute it.
    """
    if completed.mean() > 1 - RARE:
        return HOLDS
    if not possible and repeated.mean() < RARE:
        return FAILS
    return NEAR if finished else OPEN


def _lowest(claim: Lowest, rows: pd.DataFrame, draws: list[np.ndarray]) -> Finding:
    short = (rows.runs < rows.required).to_numpy()
    now, completed, repeated = (
        repeats.is_lowest(arpds, rows, claim.outright) for arpds in (rows.ours.to_numpy(), *draws)
    )
    verdict = _verdict(
        completed.sum(axis=1) >= claim.count,
        (now | short).sum() >= claim.count,
        (repeated | short).sum(axis=1) >= claim.count,
        not short.any(),
    )
    return verdict, f"{now.sum()} of {len(rows)}: {tallies.ours(rows)}."


def _ranks(claim: Ranks, rows: pd.DataFrame, draws: list[np.ndarray]) -> Finding:
    completed, repeated = np.ones((2, repeats.DRAWS), bool)
    sizes: dict[str, list[str]] = {
        lead: [] for lead in ("True in", "False in", "True so far in", "False so far in", "Too few runs in")
    }
    ours, rivals, short = (
        rows.ours.to_numpy(),
        rows[RIVALS].to_numpy(),
        (rows.runs < rows.required).to_numpy(),
    )
    for size, places in rows.groupby("size", sort=False).indices.items():
        if np.isnan(ours[places]).any():
            sizes["Too few runs in"].append(size)
            completed[:] = False
            continue
        now, later, again = (
            claim.holds(repeats.mean_ranks(arpds[:, places], rivals[places]))
            for arpds in (ours[None], *draws)
        )
        completed &= later
        repeated &= again | short[places].any()
        sizes[f"{now[0]}{' so far' if short[places].any() else ''} in"].append(size)
    evidence = " ".join(
        f"{lead} {', '.join(names) if len(names) < 5 else f'{len(names)} sizes'}."
        for lead, names in sizes.items()
        if names
    )
    verdict = _verdict(completed, not sizes["False in"], repeated, not short.any())
    if verdict == OPEN and sizes["False in"]:
        evidence += " It is missed; what is open is whether by chance."
    return verdict, evidence


def _restarts(claim: Restarts, rows: pd.DataFrame) -> Finding:
    if not rows.runs.any():
        return OPEN, "No run yet."
    is_short = (rows.runs < rows.required).any()
    verdict = OPEN if is_short else HOLDS if rows.restarts.median() <= claim.count else FAILS
    return verdict, f"A median of {rows.restarts.median():g} restarts."


def judge(table: pd.DataFrame, claims: Sequence[Claim] = tuple(CLAIMS)) -> pd.DataFrame:
    """The verdict on each claim and its evidence, from a table `with_runs`."""
    every_draw, findings = repeats.draw(table), {}
    for claim in claims:
        concerned = table.jobs.isin(claim.jobs).to_numpy()
        rows, draws = table[concerned], [arpds[:, concerned] for arpds in every_draw]
        match claim:
            case Arpds():
                findings[claim.text] = _arpds(table)
            case BestOf20() if table.required.max() < PAPER_RUNS:
                findings[claim.text] = NOT_JUDGED, f"It needs {PAPER_RUNS} runs."
            case BestOf20():
                findings[claim.text] = _best_of_20(claim, rows)
            case Lowest():
                findings[claim.text] = _lowest(claim, rows, draws)
            case Ranks():
                findings[claim.text] = _ranks(claim, rows, draws)
            case Restarts():
                findings[claim.text] = _restarts(claim, rows)
    return pd.DataFrame(list(findings.values()), list(findings), ["verdict", "evidence"])
