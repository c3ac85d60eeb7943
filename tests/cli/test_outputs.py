"""A result reaches its files, whatever becomes of the screen or of another file."""

import datetime
import json
import os
import shutil
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import openpyxl
import pytest
from helpers import AWKWARD, COMMAND, error_of, hold_open, json_of, rows_of
from python_calamine import CalamineWorkbook

import deplib
from deplib import plots
from deplib._cli import main

SOLVE = ["solve", "ta001", "--method", "lr", "--output", "out.csv", "--record", "records.csv"]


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


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_private_file_stays_private():
    Path("out.csv").touch(0o600)
    assert main(SOLVE) == 0 and Path("out.csv").stat().st_mode & 0o777 == 0o600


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


@pytest.mark.parametrize("flag", ["--output", "--record", "--gantt"])
@pytest.mark.parametrize("locked", ["file", "folder"])
def test_an_output_that_cannot_be_written_is_refused_before_the_search(capsys, monkeypatch, flag, locked):
    path, plain_open = Path("out", "old.svg" if flag == "--gantt" else "old.csv").resolve(), os.open
    path.parent.mkdir()
    path.touch()

    def refusing(name, *arguments, **options):  # Modes would not stop an administrator.
        if Path(name).resolve().is_relative_to(path if locked == "file" else path.parent):
            raise PermissionError(13, "Permission denied")
        return plain_open(name, *arguments, **options)

    monkeypatch.setattr(os, "open", refusing)
    monkeypatch.setattr("deplib._cli.solve._solved", lambda *_: pytest.fail("the search began"))
    cause = "open in another program" if locked == "file" else "folder cannot be written"
    assert cause in error_of(capsys, "solve", "ta001", flag, path)


@pytest.mark.parametrize("held", [["out.csv"], ["out.svg"], ["out.csv", "out.svg"]])
def test_an_output_that_fails_after_the_search_stops_no_other(capsys, monkeypatch, held):
    hold_open(monkeypatch, *held)
    assert main([*SOLVE, "--gantt", "out.svg"]) == 1
    printed = capsys.readouterr()
    assert "14370" in printed.out and printed.err.count("\n") == 1
    assert all(
        (name in printed.err) == (name in held) != Path(name).exists() for name in ("out.csv", "out.svg")
    )
    assert rows_of("records.csv")[0]["total_flow_time"] == "14370" and not list(Path().glob("out.*.*"))


def test_the_library_raises_for_an_open_output(monkeypatch):
    hold_open(monkeypatch, "out.xlsx")
    with pytest.raises(OSError, match="out.xlsx"):
        deplib.write_schedule(deplib.taillard("ta001"), range(20), "out.xlsx")
    assert os.listdir() == ["awkward.csv"]


def test_a_file_that_comes_through_standard_input_is_never_overwritten(capsys, monkeypatch):
    with open("awkward.csv") as redirected:
        monkeypatch.setattr("sys.stdin", redirected)
        assert "is the input" in error_of(capsys, "evaluate", "-", "--output", "awkward.csv")
    for name, status in [("awkward.csv", 2), *[("out.csv", 0), ("out.xlsx", 0)] * 2]:
        reader, writer = os.pipe()
        os.write(writer, AWKWARD.encode())
        os.close(writer)
        with open(reader) as piped:
            monkeypatch.setattr("sys.stdin", piped)
            assert main(["evaluate", "-", "--output", name]) == status
    assert Path("awkward.csv").read_text() == AWKWARD


def test_names_that_look_like_a_workbooks_own_codes_stay_as_they_are():
    names = ["a_x0041_b", "_x0041_x0042_", "a _x000D_ b", "<r>&</r>", "http://a", "007"]
    deplib.write_schedule(deplib.Instance([[1]] * 6, job_names=names), range(6), "out.xlsx")
    for rows in (
        CalamineWorkbook.from_path("out.xlsx").get_sheet_by_index(0).to_python(),
        list(openpyxl.load_workbook("out.xlsx").active.values),
    ):
        assert [row[2] for row in rows[1:]] == names


@pytest.mark.parametrize("odd", ["\uffff", "\ufffe", "\udce9", "\0", "\x1b"], ids=ascii)
def test_a_character_that_files_cannot_hold_spoils_none(odd):
    shop = deplib.Instance([[3]], job_names=[f"Gate{odd}"], machine_names=[f"Cut{odd}"])
    for name in ("out.csv", "out.xlsx"):
        deplib.write_schedule(shop, [0], name)
    for name in ("out.svg", "out.png"):
        plots._save_gantt(shop, [0], "", Path(name))
    assert (
        rows_of("out.csv")[0]["name"] == openpyxl.load_workbook("out.xlsx").active["C2"].value == "Gate\ufffd"
    )
    assert {"1. Gate\ufffd", "Cut\ufffd"} <= set(ElementTree.parse("out.svg").getroot().itertext())


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not allow such a name")
def test_an_input_whose_name_is_not_utf_8_can_be_drawn(capsys):
    name = shutil.copy("awkward.csv", os.fsdecode(b"caf\xe9.csv"))
    assert json_of(capsys, "evaluate", name, "--gantt", "out.png")["instance"] == "caf\ufffd.csv"


@pytest.mark.skipif(os.name == "nt", reason="Windows has no limit on the size of a process's files")
def test_a_full_disk_under_a_workbook_is_one_line():
    main(["evaluate", "ta111"])  # So that the compiled code is on disk.
    script = "import resource, sys; from deplib._cli import main; "
    script += "resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)); sys.exit(main())"
    arguments = ["evaluate", "ta111", "--output", "out.xlsx"]
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1, "deplib: could not write out.xlsx: File too large\n")
    assert "total flow time" in done.stdout and os.listdir() == ["awkward.csv"]
