"""What ``evaluate`` takes: a table, and a sequence of its jobs."""

import csv
import io
import json
import re
import shlex

import pytest
from helpers import error_of, json_of

from deplib._cli import main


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
    assert found["account"] + "\n" == printed.err and "'Due'" in found["account"]


def write_jobs(names):
    with open("named.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["Job", "Cut"], *zip(names, (5, 9, 7))])


def printed_sequence(capsys, *given):
    assert main(["evaluate", "named.csv", "--sequence", *given]) == 0
    return re.search(r"(?ms)^sequence +(.*?)\njobs wait", capsys.readouterr().out)[1]


@pytest.mark.parametrize(
    "names",
    [
        ["Gate", "Rail", "Bench"],
        ["3", "1", "2"],
        ["03", "01", "02"],
        ["30", "1", "2"],
        ["Gate", "Rail", "Gate"],
        ["2", "2", "1"],
        ["A", "B", "A, B"],
        ["A", "B", "A B"],
        ["1", "2", "1, 2"],
        ["1-2", "1", "2"],
        ["-x", "--json", "A -> B"],
        ["names: A", "numbers:", "A"],
        ["[1]", "A;", "=>"],
        ["A long name, " * 4 + end for end in "xyz"],
    ],
    ids=range(14),
)
def test_a_printed_sequence_reads_back_as_itself(capsys, names):
    write_jobs(names)
    for order in ([2, 3, 1], [1, 3, 2]):
        text = printed_sequence(capsys, "numbers:", *map(str, order))
        found = json_of(capsys, "evaluate", "named.csv", "--sequence", text)
        assert found["sequence"] == order
        for given in (shlex.split(text), [json.dumps(found["names"])], [json.dumps(found["sequence"])]):
            assert json_of(capsys, "evaluate", "named.csv", "--sequence", *given)["sequence"] == order


def test_numbers_that_are_also_names_are_refused_until_they_say_which(capsys):
    write_jobs(["3", "1", "2"])
    assert re.search("names: .* numbers: ", error_of(capsys, "evaluate", "named.csv", "--sequence", "1,2,3"))
    assert printed_sequence(capsys, "names:", "1", "2", "3") == "names: 1, 2, 3"
    assert printed_sequence(capsys, "numbers:", "1", "2", "3") == "names: 3, 1, 2"


def test_names_that_the_screen_cannot_show_are_printed_as_numbers(monkeypatch):
    write_jobs(["Ворота", "Скамья", "Полка"])
    monkeypatch.setattr("sys.stdout", screen := io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert main(["evaluate", "named.csv"]) == 0 and b"numbers: 1, 2, 3" in screen.buffer.getvalue()


def test_json_says_that_durations_are_in_seconds(capsys, tmp_path):
    (tmp_path / "clock.csv").write_text("Job,Cut (min),Dry (h)\nA,1:30,2\n")
    found = json_of(capsys, "evaluate", "clock.csv")
    assert (found["total_flow_time"], found["stated_unit"]) == (7290, "seconds") and "unit" not in found
