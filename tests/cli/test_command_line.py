import functools
import itertools
from types import SimpleNamespace

import pytest
from helpers import DATA, error_of, json_of, rows_of

import deplib
from deplib._cli import main
from deplib.experiments._benchmark import contest, general_solvers

WORKSHOP = DATA / "workshop.csv"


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
        "14033\ngap              +2.40% to the best known value",
    ):
        assert expected in printed


def test_the_help_says_when_a_seed_repeats_a_run(capsys):
    with pytest.raises(SystemExit):
        main(["solve", "--help"])
    assert "repeats a run only with an evaluation budget" in " ".join(capsys.readouterr().out.split())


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
