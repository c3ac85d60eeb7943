"""The abstract and the scorecard say what the runs show, and the README holds today's abstract and picture."""

import re

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from support.evidence import rehearsal, results
from support.evidence.claims import AVERAGES, BEST_VALUES, FIFTY, LEAD
from support.wording import answers, findings, overview
from support.wording.scorecard import Mark, Row, scorecard

TABLE = results.table1()


@pytest.fixture(scope="module")
def today():
    return results.replication()


def made_up(shifts, runs=TABLE.planned):
    """Runs that are worse than the published ARPDs by this much, for each number of jobs."""
    shift = TABLE.jobs.map(shifts).fillna(0)
    return results.with_runs(TABLE, rehearsal.made_up_runs(TABLE, runs, np.random.default_rng(1), shift))


def test_the_readmes_copy_is_fresh(today):
    readme = findings.README.read_text(encoding="utf-8")
    assert readme == findings.renewed(readme, today), "run make refresh"


def test_the_readmes_picture_is_of_todays_data(today):
    with Image.open(findings.PICTURE) as picture:
        shown = picture.info["Description"]
    assert shown == overview.counts(today).to_csv(lineterminator="\n"), "run make refresh"


def test_renewing_replaces_the_copy_and_nothing_else(today):
    text = findings.renewed("before\n<!-- findings -->\nstale\n<!-- end of findings -->\nafter", today)
    assert text.startswith("before\n<!-- findings -->\n**") and "stale" not in text
    assert text.endswith("findings.png)\n<!-- end of findings -->\nafter")
    with pytest.raises(ValueError, match="end of findings"):
        findings.renewed("no marks", today)


def test_the_abstract_has_at_most_150_words(today):
    assert len(findings.abstract(today).split()) <= 150


@pytest.mark.parametrize(
    ("shifts", "said"),
    [
        ({50: 0.1, 500: 0.4}, r"On 500 jobs \(50 runs\) it is 0\.\d\d% worse"),
        ({50: 0.1, 500: -0.4}, r"On 500 jobs \(50 runs\) it is 0\.\d\d% better"),
        ({50: 0.1}, r"On 500 jobs \(50 runs\) the two agree"),
        ({50: 0.1, 100: 0.9, 200: 0.9}, r"holds only in part.* within 0\.9\d?% .* and \d+ fail\."),
    ],
)
def test_the_abstract_follows_the_runs(shifts, said):
    words = findings.abstract(made_up(shifts)).split()
    assert re.search(said, " ".join(words)) and len(words) <= 150


def test_the_abstract_blames_50_jobs_only_while_most_failures_lie_there(today):
    worse_on_larger = today.assign(ours=today.ours + today.jobs.isin([100, 200]))
    blamed = [
        "mostly for this reason" in " ".join(findings.abstract(t).split()) for t in (today, worse_on_larger)
    ]
    assert blamed == [True, False]


def test_an_abstract_that_would_be_false_is_refused():
    with pytest.raises(AssertionError, match="needs rewriting"):
        findings.abstract(made_up({50: -0.1}))


@pytest.mark.parametrize(("shift", "said"), [(0.1, "worse by 0.10"), (-0.1, "better by 0.10")])
def test_a_difference_is_stated_once_with_its_direction(shift, said):
    table = TABLE.assign(runs=20, variance=0.01, ours=TABLE.DEP + shift * (TABLE.jobs == 50))
    text = answers.on_differences(table)
    assert f"**On 50 jobs we are {said} points" in text and text.count("**On") == 1


def test_a_borderline_pool_is_not_called_a_shortfall():
    table = TABLE.assign(runs=20, variance=0.01, ours=TABLE.DEP + 0.025 * (TABLE.jobs == 50))
    assert answers.on_differences(table).startswith(
        "The difference is only just significant in the pool of 50 jobs."
    )


def test_the_scorecards_marks_follow_the_verdicts():
    def marks(table):
        return pd.Series({row.question: row.mark for row in answers.scorecard_rows(table)})

    same = TABLE.assign(runs=20, ours=TABLE.DEP.fillna(0), variance=0.0, reached=9, improved=9, restarts=0)
    assert set(marks(same)[[LEAD, AVERAGES, BEST_VALUES]]) == {Mark.YES}
    worse = marks(same.assign(ours=same.ours + (TABLE.jobs == 50) + (TABLE.jobs == 200)))
    assert list(worse[[LEAD, FIFTY, AVERAGES]]) == [Mark.PARTLY, Mark.NO, Mark.NO]
    assert marks(same.assign(runs=19, improved=0))[BEST_VALUES] == Mark.OPEN


def test_each_scorecard_link_is_a_heading_of_the_chapter(today):
    chapter = (findings.README.parent / "chapters/15_experiments.md").read_text(encoding="utf-8")
    anchors = {"#" + re.sub(r"\W+", "-", title.lower()) for title in re.findall(r"(?m)^## (.*)", chapter)}
    assert {row.link for row in answers.scorecard_rows(today)} <= anchors


def test_a_scorecard_gives_a_sign_and_a_word_and_keeps_text_as_text():
    row = Row("a < b?", Mark.NO, "No", "<i>1</i>", "{2}", '#a"b')
    html = scorecard([row], ("With", "Without")).data
    assert "✗ No" in html and "Without</strong><br>{2}" in html
    assert "a &lt; b?" in html and "<i>" not in html and 'href="#a&quot;b"' in html
