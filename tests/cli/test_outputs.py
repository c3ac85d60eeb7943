"""A result reaches its files, whatever becomes of the screen or of another file."""

import datetime
import json
import os
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import openpyxl
import pytest
from helpers import COMMAND, error_of, hold_open, json_of, rows_of

import deplib
from deplib._cli import main

SOLVE = ["solve", "ta001", "--method", "lr", "--output", "out.csv", "--record", "records.csv"]
AWKWARD = "Job,=Cut,$Weld$\n=1+1,2.5,1\n$5 part$,1,0.1\n_<b>&,3,0.2\n"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "awkward.csv").write_text(AWKWARD)


@pytest.mark.parametrize(
    ("arguments", "streams", "rows"),
    [
        (SOLVE, ["stdout"], 20),
        (["evaluate", "ta001", "--json", "--output", "out.csv"], ["stdout", "stderr"], 20),
        (["experiment", "--instances", "ta001", "--evaluations", "9", "--output", "out.csv"], ["stdout"], 1),
    ],
    ids=["solve", "evaluate", "experiment"],
)
def test_files_are_written_after_the_reader_of_a_pipe_has_left(arguments, streams, rows):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*COMMAND, *arguments], **{"stderr": subprocess.PIPE} | dict.fromkeys(streams, writer)
    )
    os.close(writer)
    assert len(rows_of("out.csv")) == rows and done.returncode == 1 and not done.stderr


def test_an_output_that_is_open_in_excel_is_saved_beside_it_and_stops_no_other(capsys, monkeypatch):
    Path("out.csv").write_text("open")
    hold_open(monkeypatch, "out.csv")
    message = error_of(capsys, *SOLVE, "--gantt", "out.svg")
    (aside,) = Path().glob("out.*.csv")
    assert aside.name in message and len(rows_of(aside)) == 20 and Path("out.csv").read_text() == "open"
    assert Path("out.svg").exists() and rows_of("records.csv")[0]["total_flow_time"] == "14370"


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_private_file_stays_private():
    Path("out.csv").touch(0o600)
    assert main(SOLVE) == 0 and Path("out.csv").stat().st_mode & 0o777 == 0o600


def test_the_library_raises_for_an_open_output_and_says_where_the_schedule_is(monkeypatch):
    hold_open(monkeypatch, "out.xlsx")
    with pytest.raises(PermissionError, match="open in another program") as caught:
        deplib.write_schedule(deplib.taillard("ta001"), range(20), "out.xlsx")
    (aside,) = Path().glob("*.xlsx")
    assert aside.name in str(caught.value)


@pytest.mark.usefixtures("ctrl_c_in_each_search")
def test_ctrl_c_makes_solve_report_its_best_so_far(capsys, recwarn):
    assert main(["solve", "ta111", "--seconds", "60", "--json", "--output", "out.csv"]) == 130
    assert json.loads(capsys.readouterr().out)["stopped"] == "interrupt" and len(rows_of("out.csv")) == 500
    assert not any("Ctrl-C" in str(warning.message) for warning in recwarn)


@pytest.mark.usefixtures("ctrl_c_in_each_search")
def test_ctrl_c_ends_a_contest_without_counting_the_search_that_it_cut_short(capsys):
    arguments = ["--contest", "ta111", "--methods", "dep", "--seconds", "60", "--output", "out.csv"]
    assert "interrupted" in error_of(capsys, "benchmark", *arguments) and not Path("out.csv").exists()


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
