"""The statement of findings says what the verdicts do, and the README holds today's."""

import re

import pytest
from support.evidence import rehearsal, results, rival_runs
from support.wording import findings

TABLE = results.table1()


def test_the_readmes_copy_is_fresh():
    readme = findings.README.read_text(encoding="utf-8")
    assert readme == findings.renewed(readme), "run make refresh"


def test_renewing_replaces_the_copy_and_nothing_else():
    text = "before\n<!-- findings -->\n{}\n<!-- end of findings -->\nafter"
    assert findings.renewed(text.format("- stale")) == text.format(findings.statement())
    with pytest.raises(ValueError, match="end of findings"):
        findings.renewed("no marks")


@pytest.mark.parametrize(("shift", "said", "unsaid"), [(0.1, "worse", "better"), (-0.1, "better", "worse")])
def test_a_difference_is_stated_with_its_direction(shift, said, unsaid):
    text = findings.on_table1(rehearsal.rehearse(TABLE, TABLE.planned, 1, shift)[0])
    assert f"Ours are {said} on 50x5" in text and unsaid not in text
    assert ("shortfall" in text, "lead" in text) == (shift > 0, shift < 0)
    low, high = re.search(r"on 50 jobs \((\S+) to (\S+)\)", text).groups()
    assert 0 < float(low) < abs(shift) < float(high)


def test_every_claim_that_is_not_reproduced_is_named():
    table = rehearsal.rehearse(TABLE, TABLE.planned, 1, 0.5)[0]
    named = findings.refuted(table)
    assert len(named) > 3 and f" {len(named)} not reproduced" in findings.on_claims(table)
    assert findings.bullets("tally", named).splitlines()[1] == f"  - {named[0]}"


def test_a_match_is_not_called_a_difference():
    text = findings.on_table1(rehearsal.rehearse(TABLE, TABLE.planned, 1)[0])
    assert "differ in none" in text and "within chance" in text and "Ours are" not in text


@pytest.mark.parametrize(
    ("runs", "said"),
    [
        (TABLE.planned, "all 1,910 planned runs on all 120"),
        (20, "all 1,910 planned runs, and 490 more, on all 120"),
        ((TABLE.jobs == 20) * 20, "600 of the 1,910 planned runs on 30 of"),
    ],
)
def test_the_coverage_is_stated(runs, said):
    table = rehearsal.rehearse(TABLE, runs, 1)[0]
    assert said in findings.on_claims(table) and "nan" not in findings.on_table1(table)


@pytest.mark.parametrize("lacking", [0, 1])
def test_verdicts_are_provisional_while_a_planned_run_is_lacking(lacking):
    table = TABLE.assign(runs=TABLE.planned, ours=TABLE.DEP.fillna(0), variance=0.01)
    table = table.assign(reached=1, improved=1, restarts=0)
    table.loc["ta091", "runs"] -= lacking
    assert ("can still change" in findings.on_claims(table)) == bool(lacking)


def test_an_answer_that_the_clock_changes_is_stated(monkeypatch):
    same_start = rival_runs.from_one_start(rival_runs.load(TABLE))
    monkeypatch.setattr(rival_runs, "by_the_clock", lambda _: same_start)
    assert findings.on_rivals(TABLE).endswith("the answer is the same.")
    behind = {"AGA-like": same_start["AGA-like"].assign(least=-1.0, most=-1.0)}
    monkeypatch.setattr(rival_runs, "by_the_clock", lambda _: behind)
    assert findings.on_rivals(TABLE).endswith("At equal processor time, DEP trails AGA-like.")


def test_ranks_are_stated_for_finished_sizes_only():
    table = TABLE.assign(runs=TABLE.planned, ours=(TABLE.jobs == 500) * 1.0)
    assert findings.on_ranks(table).endswith("11 of the 12 sizes.** A rival is ahead in 500x20.")
    table.loc["ta120", "runs"] = 0
    assert findings.on_ranks(table).endswith("11 of the 11 sizes that we have finished.**")
