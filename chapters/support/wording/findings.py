"""The abstract on the front page. `python -m support.wording.findings` renews the README's copy and its picture."""

import re
import textwrap
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

from ..evidence import agreement, authors_runs, results, tallies, verdicts
from ..evidence.claims import CLAIMS, FIFTY, FIRST_ON_FIFTY, QUESTIONS
from . import answers, overview

README = results.DATA.parent / "README.md"
PICTURE = README.parent / "chapters/_static/findings.png"
_ALT = "DEP's wins, ties and losses against its rivals, by number of jobs, in the paper and in our runs"
_COPY = re.compile(r"(?<=<!-- findings -->\n).*?(?=<!-- end of findings -->)", re.DOTALL)


def _by(difference: float) -> str:
    return f"{abs(difference):.2f}% {'worse' if difference > 0 else 'better'}"


def _what_holds(table: pd.DataFrame, judged: pd.Series) -> str:
    mostly = (judged == verdicts.YES).mean() > 0.5
    largest = agreement.compare(table).loc["500x20"]
    on_largest = {agreement.DIFFERS: f"it is {_by(largest.difference)}", agreement.AGREES: "the two agree"}
    return (
        f"**The paper {'mostly holds' if mostly else 'holds only in part'}.** We rewrote DEP, following the "
        f"authors' code over their text, and repeated {table.runs.sum():,} of their "
        f"{results.PAPER_RUNS * len(table):,} runs. At every size up to 200 jobs, our average is within "
        f"{answers.closeness(table):g}% of theirs. On 500 jobs ({largest.runs} runs) "
        f"{on_largest.get(largest.outcome, 'we cannot tell')}. On 100 and 200 jobs, our DEP scores "
        f"{tallies.ours(table[table.jobs.isin([100, 200])])} against the best of four published rivals."
    )


def _what_fails(table: pd.DataFrame, judged: pd.Series) -> str:
    failed = [claim for claim in CLAIMS if judged[claim.text] == verdicts.NO]
    # The runs on 50 jobs are complete, so further seeds cannot upset these.
    assert FIRST_ON_FIFTY in failed and authors_runs.misses_table1(table), "the abstract needs rewriting"
    undecided = len(judged) - len(failed) - sum(judged == verdicts.YES)
    rest = f", {undecided} {'is' if undecided == 1 else 'are'} open" if undecided else ""
    on_fifty = [claim for claim in failed if claim in QUESTIONS[FIFTY]]
    cause = ", mostly for this reason" if len(on_fifty) > len(failed) / 2 else ""
    return (
        "**DEP's narrow lead on 50 jobs disappears:** there we are "
        f"{_by(agreement.compare(table).difference['50 jobs'])} than published. Of {len(judged)} claims, "
        f"{sum(judged == verdicts.YES)} hold{rest} and {len(failed)} fail{cause}. "
        "The authors' code also falls short "
        f"({len(authors_runs.on_chosen(table))} runs, on two problems chosen because we trail there), so they "
        "probably used another version."
    )


def _what_to_use(table: pd.DataFrame) -> str:
    runs = pd.read_csv(results.DATA / "contests/taillard.csv").query("method == 'auto'").set_index("instance")
    tally = tallies.single_runs(runs.total_flow_time, table)
    assert tally.wins > tally.losses, "the abstract needs rewriting"
    return (
        f"**Today, use another method,** our `deplib solve`. In one {runs.limit.max():g}-second run per problem, "
        f"it scores {tally} against the {sum(tally)} published DEP averages that we can read."
    )


def abstract(table: pd.DataFrame) -> str:
    """Whether the paper holds, in at most 150 words of Markdown, from a table `with_runs`."""
    judged = verdicts.judge(table).verdict
    paragraphs = _what_holds(table, judged), _what_fails(table, judged), _what_to_use(table)
    return "\n\n".join(textwrap.fill(text, 120, break_on_hyphens=False) for text in paragraphs)


def renewed(readme: str, table: pd.DataFrame) -> str:
    """The README's text with the abstract and the picture between its two marks."""
    picture = f"![{_ALT}]({PICTURE.relative_to(README.parent).as_posix()})"
    text, places = _COPY.subn(lambda _: f"{abstract(table)}\n\n{picture}\n", readme)
    if places != 1:
        raise ValueError(
            "the README needs the lines <!-- findings --> and <!-- end of findings -->, once each"
        )
    return text


def save_picture(table: pd.DataFrame, path: Path) -> None:
    """The file carries its data, so that a test can tell that it is fresh. Pixels differ between platforms."""
    bars = overview.counts(table)
    with plt.style.context("deplib.book"):
        figure = overview.draw(bars)
        figure.savefig(path, metadata={"Description": bars.to_csv(lineterminator="\n")})
    plt.close(figure)


if __name__ == "__main__":
    today = results.replication()
    README.write_text(renewed(README.read_text(encoding="utf-8"), today), encoding="utf-8", newline="\n")
    save_picture(today, PICTURE)
