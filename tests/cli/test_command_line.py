import datetime
import functools
import io
import itertools
import json
import os
import shutil
import xml.etree.ElementTree as ElementTree
from types import SimpleNamespace

import openpyxl
import pytest
from helpers import DATA, error_of, json_of, rows_of

import deplib
from deplib._cli import main
from deplib.experiments._benchmark import contest, general_solvers

WORKSHOP = DATA / "workshop.csv"
AWKWARD = "Job,=Cut,$Weld$\n=1+1,2.5,1\n$5 part$,1,0.1\n_<b>&,3,0.2\n"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "awkward.csv").write_text(AWKWARD)


def test_json_holds_the_librarys_result(capsys):
    found = json_of(
        capsys, "solve", "ta051", "--method", "dep", "--evaluations", "1e5", "--seed", 1, "--set", "bias=0"
    )
    direct = deplib.dep(deplib.taillard("ta051"), 100_000, seed=1, bias=0)
    assert (
        found["sequence"] == (direct.order + 1).tolist()
        and found["total_flow_time"] == direct.total_flow_time
    )
    assert (found["evaluations"], found["restarts"], found["seed"]) == (100_000, 0, 1) and found[
        "seconds"
    ] > 0


def test_summaries_say_what_was_read_and_how_good_the_result_is(capsys):
    main(["solve", str(WORKSHOP), "--seconds", "600"])  # It ends with a proof.
    main(["solve", "ta001", "--method", "lr"])
    printed = capsys.readouterr().out
    for expected in (
        "12 jobs x 4 machines (Cut, Weld, Paint, Pack)",
        "Door sign, ",
        "139.5 (31.0%)",
        "14033 (gap +2.40%)",
    ):
        assert expected in printed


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


def test_the_help_says_when_a_seed_repeats_a_run(capsys):
    with pytest.raises(SystemExit):
        main(["solve", "--help"])
    assert "repeats a run only with an evaluation budget" in " ".join(capsys.readouterr().out.split())


def test_names_stay_text_in_every_output(capsys):
    for files in (["out.csv", "out.svg"], ["out.xlsx", "out.png"]):
        assert main(["evaluate", "awkward.csv", "--output", files[0], "--gantt", files[1]]) == 0
    first, second, _ = rows_of("out.csv")
    assert (first["name"], second["'=Cut start"], second["$Weld$ end"]) == ("'=1+1", "2.5", "3.6")
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert (sheet["C2"].value, sheet["C2"].data_type, sheet["D1"].data_type, sheet["G3"].value) == (
        "=1+1",
        "s",
        "s",
        3.6,
    )
    assert {"2. $5 part$", "3. _<b>&", "$Weld$"} <= set(ElementTree.parse("out.svg").getroot().itertext())


def test_durations_come_back_as_durations(capsys, tmp_path):
    (tmp_path / "clock.csv").write_text("A,1:30,23:00\nB,0:15,0:20\n")
    main(["evaluate", "clock.csv", "--output", "out.xlsx", "--gantt", "out.svg"])
    assert "49:20 (h:mm)" in capsys.readouterr().out
    assert openpyxl.load_workbook("out.xlsx").active["G2"].value == datetime.timedelta(hours=24.5)


def test_waiting_and_idle_times_are_in_the_summary_the_json_and_the_workbook(capsys, tmp_path):
    # B is cut from 0 to 1 and welded until 6. A is cut from 1 to 3.5 and welded from 6 to 7.
    (tmp_path / "two.csv").write_text("Job,Cut (h),Weld (h)\nA,2.5,1\nB,1,5\n")
    command = ["evaluate", "two.csv", "--sequence", "B", "A"]
    found = json_of(capsys, *command)
    assert (found["waiting_times"], found["idle_times"], found["stated_unit"]) == (
        [0, 3.5],
        [3.5, 1],
        "hours",
    )
    main([*command, "--output", "out.xlsx"])
    assert (
        "jobs wait        B: 0, A: 3.5\nmachines idle    Cut (h): 3.5, Weld (h): 1\n"
        in capsys.readouterr().out
    )
    book = openpyxl.load_workbook("out.xlsx")
    assert list(book["Waiting"].values)[1:] == [(1, 2, "B", 6, 0, 6), (2, 1, "A", 3.5, 3.5, 7)]
    assert list(book["Idle"].values)[1:] == [("Cut (h)", 3.5, 3.5), ("Weld (h)", 6, 1)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("machines", [[], ["--machines", "Cut,Weld"], ["--machines", "2", "3"]])
def test_standard_input_is_read_and_accounted_for(capsys, monkeypatch, machines):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"Job,Cut,Weld,Due\nA,2,1,9\nB,1,5,7\n")))
    assert main(["evaluate", "-", "--json", *machines]) == 0
    printed = capsys.readouterr()
    found = json.loads(printed.out)
    assert printed.err.startswith("standard input: 2 jobs x 2 machines (Cut, Weld)\n  layout: a row is a job")
    assert found["account"] + "\n" == printed.err and "'Due'" in found["notes"][0]


def test_the_input_is_never_overwritten(capsys, tmp_path):
    os.link("awkward.csv", "alias.csv")
    for name in ("awkward.csv", "./awkward.csv", "alias.csv"):
        assert "is the input" in error_of(capsys, "solve", "awkward.csv", "--output", name)
    assert (tmp_path / "awkward.csv").read_text() == AWKWARD


def test_a_failed_write_keeps_the_old_file_and_shows_the_result(capsys, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    shutil.copy("awkward.csv", "out.csv")
    monkeypatch.setattr(os, "fsync", full)
    assert main(["evaluate", "awkward.csv", "--output", "out.csv"]) == 1
    printed = capsys.readouterr()
    assert "13.8" in printed.out and "out.csv: No space" in printed.err
    assert (tmp_path / "out.csv").read_text() == AWKWARD and len(os.listdir()) == 2


def test_a_record_is_replaced_only_by_a_better_one():
    for width in ("2", "64", "1"):
        main(["solve", "ta001", "--method", "beam", "--width", width, "--record", "records.csv"])
    assert [row["command"] for row in rows_of("records.csv")] == [
        "deplib solve ta001 --method beam --width 64"
    ]


@pytest.mark.parametrize(
    ("method", "package"), [("beam+dep", "deplib"), ("cp-sat", "ortools"), ("pymoo", "pymoo")]
)
def test_contestants_solve_a_tiny_instance(method, package, monkeypatch):
    pytest.importorskip(package)
    # The others end with a proof. These two would wait for the clock, so they get an amount of work instead.
    monkeypatch.setattr(contest, "dep", functools.partial(deplib.dep, evaluations=1000))
    monkeypatch.setattr(
        general_solvers, "time", SimpleNamespace(perf_counter=itertools.count(step=10).__next__)
    )
    main(f"benchmark --contest job-5x3 --methods auto {method} --seconds 600 --output c.csv".split())
    ours, theirs = rows_of("c.csv")
    assert ours["total_flow_time"] == theirs["total_flow_time"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "missing.csv"], "missing.csv: cannot be read"),
        (["solve", "."], "cannot be read"),
        (["solve", "ta121"], "ta001 to ta120"),
        (["solve", "ta001", "--width", "5"], "try --method beam"),
        (["solve", "ta001", "--seconds", "-1"], "seconds"),
        (["solve", "ta001", "--method", "dep", "--set", "seed=1"], "'seed'"),
        (["solve", "ta001", "--output", "out.pdf"], ".xlsx"),
        (["solve", "ta001", "--gantt", "nowhere/out.png"], "no folder"),
        (["evaluate", "awkward.csv", "--sequence", "1", "1", "2"], "1 is repeated and 3 is missing"),
        (["evaluate", "awkward.csv", "--sequence", "0", "1", "2"], "1..3"),
        (["evaluate", "awkward.csv", "--sequence", "=1+1", "Gate"], "no job is called 'Gate'"),
        (["evaluate", "awkward.csv", "--sequence", "=1+1 -> Big gate -> _<b>&"], "is called 'Big gate'"),
        (["evaluate", "awkward.csv", "--encoding", "elvish"], "elvish"),
    ],
)
def test_errors_are_one_line(capsys, arguments, cause):
    assert cause in error_of(capsys, *arguments)
