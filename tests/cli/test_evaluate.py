"""What ``evaluate`` takes: a table, and a sequence of its jobs."""

import io
import json

import pytest
from helpers import json_of

from deplib._cli import main

AWKWARD = "Job,=Cut,$Weld$\n=1+1,2.5,1\n$5 part$,1,0.1\n_<b>&,3,0.2\n"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "awkward.csv").write_text(AWKWARD)


@pytest.mark.parametrize(
    "sequence",
    [["2", "3", "1"], ["2,3,1"], ["[2, 3, 1]"], ["$5 part$, _<b>&, =1+1"], ["$5 part$", "_<b>&", "=1+1"]],
)
def test_evaluate_takes_numbers_or_names(capsys, sequence):
    found = json_of(capsys, "evaluate", "awkward.csv", "--sequence", *sequence)
    assert (found["sequence"], found["names"][0]) == ([2, 3, 1], "$5 part$")
    assert (found["total_flow_time"], found["makespan"], found["file_order_flow_time"]) == (12.8, 7.5, 13.8)


@pytest.mark.parametrize(
    "names",
    [
        ["Gate", "Bike rack", "Rail"],
        ["P-1", "P-1-b", "P-10"],
        ["T-bar", "Bolt - long", "Bolt"],
        ["2026-7", "7-1", "30"],
        ["1", "2", "3"],
    ],
)
def test_a_sequence_may_be_joined_by_arrows_or_dashes(capsys, tmp_path, names):
    (tmp_path / "named.csv").write_text("Job,Cut\n" + "".join(f"{name},5\n" for name in names))
    for joint in ("-", " - ", "–", " — ", "->", " -> ", " --> ", "→", " ⇒ ", "=>", " > ", ", "):
        sequence = joint.join([names[2], names[0], names[1]])
        assert json_of(capsys, "evaluate", "named.csv", "--sequence", sequence)["sequence"] == [3, 1, 2]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("machines", [[], ["--machines", "Cut,Weld"], ["--machines", "2", "3"]])
def test_standard_input_is_read_and_accounted_for(capsys, monkeypatch, machines):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"Job,Cut,Weld,Due\nA,2,1,9\nB,1,5,7\n")))
    assert main(["evaluate", "-", "--json", *machines]) == 0
    printed = capsys.readouterr()
    found = json.loads(printed.out)
    assert printed.err.startswith("standard input: 2 jobs x 2 machines (Cut, Weld)\n  layout: a row is a job")
    assert found["account"] + "\n" == printed.err and "'Due'" in found["notes"][0]
