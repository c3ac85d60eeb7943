import dataclasses
import errno
import io
import itertools
import os
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pytest
from filelock import FileLock
from helpers import hold_open

import deplib
from deplib._plumbing.supervisor import new_flag
from deplib.experiments import Task, merge_runs, plan, read_runs, run_experiment
from deplib.experiments._runfile import RunFile, as_text

TASKS = plan(["ta001", "ta031"], [1, 2], evaluations=2000)
MORE = plan("ta001", [1, 3, 4], evaluations=2000)


def outcomes(path):
    return sorted((dataclasses.replace(run, seconds=0) for run in read_runs(path)), key=repr)


@pytest.fixture
def finished(tmp_path):
    run_experiment(TASKS, tmp_path / "runs.csv")
    return tmp_path / "runs.csv"


@pytest.fixture
def made_up(finished):
    """Valid runs, as many as a test likes, with seeds that are in no plan."""
    run = read_runs(finished)[0]
    return (dataclasses.replace(run, seed=seed) for seed in itertools.count(1000))


def open_in_excel(monkeypatch, path):
    """Windows then refuses to open the file for writing, too. Clear the returned set to close it."""
    held = hold_open(monkeypatch, path)

    def refusing(plain_open, writes):
        def open_unless_held(name, mode="r", *arguments, **options):
            if Path(name) in held and writes(mode):
                raise PermissionError(13, "Access is denied")
            return plain_open(name, mode, *arguments, **options)

        return open_unless_held

    monkeypatch.setattr(Path, "open", refusing(Path.open, lambda mode: mode.strip("rbt")))
    monkeypatch.setattr(os, "open", refusing(os.open, lambda flags: flags & os.O_RDWR))
    return held


def fill_the_disk(monkeypatch, room):
    """Let a file that is being written reach only this many bytes."""

    def full(descriptor):
        os.ftruncate(descriptor, room)
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)


def test_a_file_torn_at_any_byte_is_carried_on(finished):
    whole, expected = finished.read_bytes(), outcomes(finished)
    last_line = whole.rindex(b"\n", 0, -1)
    for end in [
        0,
        10,
        whole.index(b"\n"),
        *range(last_line, len(whole), 13),
        *range(len(whole) - 4, len(whole)),
    ]:
        finished.write_bytes(whole[:end])
        run_experiment(TASKS, finished)
        assert outcomes(finished) == expected and whole[:end].split(b"\n")[-1] in finished.read_bytes()


def test_a_full_disk_loses_nothing(finished, monkeypatch):
    before = finished.read_bytes()

    with monkeypatch.context() as patch, pytest.raises(OSError, match="space"):
        fill_the_disk(patch, len(before) + 30)
        run_experiment(MORE, finished)
    assert finished.read_bytes() == before and run_experiment(MORE, finished) == 2


def test_a_disk_that_fills_up_in_mid_row_loses_nothing(finished, made_up, monkeypatch):
    file = RunFile(finished)
    file.add([next(made_up)])
    before = finished.read_bytes()

    with monkeypatch.context() as patch, pytest.raises(OSError, match="space.*runs.csv"):
        fill_the_disk(patch, len(before) + 30)
        file.add([next(made_up)])
    assert finished.read_bytes() == before
    file.add([next(made_up)])
    assert len(read_runs(finished)) == 7


def with_own_column(text):
    header, first, *rest = text.splitlines()
    return "\n".join([f"{header},Note", f'{first},"slow,\nsee ""log"""', *rest, ""])


RESAVED = {
    "Excel": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "Unicode text": lambda text: text.replace(",", "\t").encode("utf-16"),
    "a note far down": lambda text: (text + "#\n" * 110_000 + "# Läufe\n").encode(),
    "semicolons": lambda text: ("Läufe;;\n" + text.replace(",", ";")).encode("cp1252"),
    "a title, and twice": lambda text: ("My total_flow_time runs\n\n" + text + "\n" + text).encode(),
    "notes": lambda text: (
        text.replace("\n1,", '\n"new laptop, slow\n1,', 1) + "# next: ta005, ta006"
    ).encode(),
    "own column": lambda text: with_own_column(text).encode(),
    "no line end": lambda text: text.rstrip().encode(),
    "a note beside the last row": lambda text: (text.rstrip() + ",check this one").encode(),
}


@pytest.mark.parametrize("name", RESAVED)
@pytest.mark.parametrize("merges", [False, True], ids=["resume", "merge"])
def test_adding_runs_keeps_every_byte_that_a_user_saved(finished, tmp_path, name, merges):
    run_experiment(MORE, tmp_path / "more.csv")
    before = outcomes(finished)
    finished.write_bytes(content := RESAVED[name](finished.read_text()))
    assert outcomes(finished) == before
    assert (merge_runs([tmp_path / "more.csv"], finished) if merges else run_experiment(MORE, finished)) == 2
    assert finished.read_bytes().startswith(content)
    assert set(outcomes(finished)) == {*before, *outcomes(tmp_path / "more.csv")}


@pytest.mark.parametrize("writers", [1, 2])
def test_storing_a_run_moves_as_many_bytes_in_a_long_file_as_in_a_short_one(
    tmp_path, made_up, monkeypatch, writers
):
    moved = []

    class Counted(io.FileIO):
        def read(self, size=-1):
            moved.append(len(content := super().read(size)))
            return content

        def write(self, content):
            moved.append(len(content))
            return super().write(content)

    def bytes_for_four_more(length):
        path = tmp_path / f"{length}.csv"
        RunFile(path).add(list(itertools.islice(made_up, length)))
        commands = [RunFile(path) for _ in range(writers)]
        for file in commands:
            file.add([next(made_up)])
        with monkeypatch.context() as patch:
            patch.setattr(Path, "open", lambda path, mode: Counted(path, mode))
            moved.clear()
            assert [file.add([next(made_up)]) for file in (commands * 4)[:4]] == [1] * 4
        assert len(commands[-1].runs) == len(read_runs(path)) == length + writers + 4
        return sum(moved)

    assert 0 < bytes_for_four_more(300) == bytes_for_four_more(10)


EDITS = RESAVED | {
    "an older copy": lambda text: "".join(text.splitlines(True)[:-1]).encode(),
    "a note below": lambda text: (text + "all well so far\n").encode(),
    "a killed writer's half row": lambda text: (text + text.splitlines()[1][:-30]).encode(),
}


@pytest.mark.parametrize("name", EDITS)
def test_an_edit_between_two_runs_is_kept_and_no_run_is_lost(finished, made_up, name):
    file, runs = RunFile(finished), list(itertools.islice(made_up, 4))
    file.add(runs[:1])
    finished.write_bytes(content := EDITS[name](finished.read_text()))
    assert [file.add([run]) for run in runs[1:]] == [1, 1, 1]
    assert read_runs(finished)[4:] == runs
    assert finished.read_bytes().replace(b'"# cut short: ', b"").startswith(content)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text.replace(",2000,", ",soon,", 1), "line 2"),
        (lambda text: text + "1,ta001,dep,9\n", "line 26"),
    ],
    ids=["of the same length", "at the end"],
)
def test_damage_between_two_runs_is_noticed(finished, made_up, damage, cause):
    file = RunFile(finished)
    file.add(list(itertools.islice(made_up, 20)))
    finished.write_text(content := damage(finished.read_text()))
    os.utime(finished, (0, 0))  # Another time, however quick this test and however coarse the file system.
    with pytest.raises(deplib.InputError, match=cause):
        file.add([next(made_up)])
    assert finished.read_text() == content


def test_a_run_that_two_writers_made_is_stored_once(finished, made_up):
    one, other = RunFile(finished), RunFile(finished)
    for file in one, other:
        file.add([next(made_up)])
    run = next(made_up)
    assert [one.add([run]), other.add([run])] == [1, 0] and finished.read_text().count("\n") == 8


def test_the_largest_seed_is_read_back(finished, made_up):
    RunFile(finished).add([dataclasses.replace(next(made_up), seed=2**128)])
    assert read_runs(finished)[-1].seed == 2**128


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"index": False, "na_rep": "NA"},
        {"sep": ";", "decimal": ","},
        {"quoting": 1, "float_format": "%.3f"},
    ],
    ids=str,
)
def test_a_file_that_went_through_pandas_is_read_and_added_to(finished, options):
    run_experiment(plan("ta002", [1], evaluations=2000, stop_at_best_known=True), finished)
    before, frame = read_runs(finished), pd.read_csv(finished)
    frame[frame.columns[::-1]].to_csv(finished, **options)
    assert "15151" + options.get("decimal", ".") + "0" in finished.read_text()
    assert read_runs(finished) == before
    assert run_experiment(MORE, finished) == 2 and len(read_runs(finished)) == 7


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text.replace(",dep,", ",", 1), "line 2"),
        (lambda text: text.replace("\n1,", "\n2,"), "needs a newer deplib"),
        (lambda text: "my,own\n1,2\n", "not a run file"),
        (lambda text: text.replace(",2000,", ",2.000,", 1), "budget is '2.000'"),
        (lambda text: text.replace(",2000,", ",2.00E+03,", 1), "not a whole number"),
        (lambda text: text.replace(",2000,2000,", ",2000,2000,1", 1), "line 2.*but the sequence gives"),
        (lambda text: text + "1,ta001,dep,9\n", "line 6"),
        (lambda text: text.replace(" cuts=any", ""), "line 2.*lack cuts"),
        (lambda text: ",soon,".join(text.rstrip().rsplit(",2000,", 1)), "line 5.*'soon'"),
    ],
)
def test_a_file_that_cannot_be_added_to_is_left_alone(finished, damage, cause):
    finished.write_text(content := damage(finished.read_text()))
    with pytest.raises(deplib.InputError, match=cause):
        run_experiment(TASKS, finished)
    with pytest.raises(deplib.InputError, match=cause):
        read_runs(finished)
    assert finished.read_text() == content


def test_a_missing_file_is_not_read_as_an_empty_one(tmp_path):
    with pytest.raises(deplib.InputError, match="cannot read"):
        read_runs(tmp_path / "missing.csv")


def check_that_a_writer_waits(lock, finished, output, monkeypatch):
    waited_or_ended, sleep = threading.Event(), time.sleep
    monkeypatch.setattr(time, "sleep", lambda seconds: (waited_or_ended.set(), sleep(seconds)))
    with ThreadPoolExecutor(1) as pool:
        with lock:
            merging = pool.submit(merge_runs, [finished], output)
            merging.add_done_callback(lambda _: waited_or_ended.set())
            waited_or_ended.wait()
            output.write_text("".join(finished.read_text().splitlines(True)[:2]))
        assert merging.result() == 3
    assert outcomes(output) == outcomes(finished)


def test_a_writer_waits_for_the_lock_and_keeps_what_its_holder_wrote(finished, tmp_path, monkeypatch):
    output = tmp_path / "shared.csv"
    check_that_a_writer_waits(FileLock(f"{output}.lock"), finished, output, monkeypatch)


def test_a_file_system_without_locks_is_no_obstacle(finished, monkeypatch):
    def refusing(*_):
        raise OSError(errno.ENOSYS, os.strerror(errno.ENOSYS))

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refusing)
    with warnings.catch_warnings(action="ignore"):  # filelock says that it falls back on a lock file.
        assert run_experiment(MORE, finished.with_name("elsewhere.csv")) == 3


def test_a_file_that_excel_has_is_refused_before_any_run(finished, monkeypatch):
    open_in_excel(monkeypatch, finished)
    monkeypatch.delattr(deplib.experiments._runner, "perform")
    assert run_experiment(TASKS, finished) == 0
    with pytest.raises(PermissionError):
        run_experiment(MORE, finished)


def during_each_run(monkeypatch, action):
    perform = deplib.experiments._runner.perform
    monkeypatch.setattr(
        deplib.experiments._runner, "perform", lambda *given: (action(given[0]), perform(*given))[1]
    )


@pytest.mark.parametrize("mishap", ["Excel", "a full disk", "an edit"])
def test_a_run_that_cannot_be_stored_is_printed_and_can_be_merged(
    finished, tmp_path, monkeypatch, capsys, mishap
):
    before = finished.read_bytes()
    with monkeypatch.context() as patch, pytest.raises((OSError, deplib.InputError)):
        mishaps = {
            "Excel": lambda _: open_in_excel(patch, finished),
            "a full disk": lambda _: fill_the_disk(patch, 0),
            "an edit": lambda _: finished.write_text("my,own\n1,2\n"),
        }
        during_each_run(patch, mishaps[mishap])
        run_experiment(MORE, finished, workers=1)
    assert list(tmp_path.glob("*.csv")) == [finished]
    finished.write_bytes(before)
    (tmp_path / "printed.txt").write_text(capsys.readouterr().err)
    assert merge_runs([tmp_path / "printed.txt"], finished) == (2 if mishap == "Excel" else 1)


def test_the_file_catches_up_once_excel_has_closed_it(finished, monkeypatch):
    held = open_in_excel(monkeypatch, finished)
    held.clear()
    during_each_run(
        monkeypatch, lambda task: held.add(finished.resolve()) if task.seed == 3 else held.clear()
    )
    assert run_experiment(MORE, finished, workers=1) == 2 and len(read_runs(finished)) == 6


def test_a_stored_run_is_not_made_again(finished, monkeypatch):
    monkeypatch.delattr(deplib.experiments._runner, "perform")
    assert run_experiment(TASKS, finished) == 0


def test_merging_adds_each_run_once(finished, tmp_path):
    run_experiment(plan("ta001", [2, 3], evaluations=2000), tmp_path / "other.csv")
    sources, merged = [finished, tmp_path / "other.csv"], tmp_path / "merged.csv"
    assert (merge_runs(sources, merged), merge_runs(sources, merged)) == (5, 0)


def test_runs_that_disagree_are_not_merged(finished, tmp_path):
    frame = pd.read_csv(finished).query("instance == 'ta001'")
    frame.assign(total_flow_time=18286, sequence=" ".join(map(str, range(1, 21)))).to_csv(
        tmp_path / "other.csv"
    )
    with pytest.raises(deplib.InputError, match="disagree"):
        merge_runs([tmp_path / "other.csv"], finished)


def test_runs_with_different_targets_must_agree_as_far_as_both_went(tmp_path):
    def made(seed, target):
        task = Task("ta011", "dep:start=random", seed, 300_000, target)
        return dataclasses.replace(deplib.experiments._runner.perform(task, new_flag()), seed=1)

    def merge(*runs):
        (tmp_path / "both.csv").write_text(as_text(runs))
        return read_runs(tmp_path / "both.csv")

    targets = None, 21_000, 21_200, 21_500
    ones, others = ([made(seed, target) for target in targets] for seed in (1, 2))
    assert len({run.evaluations for run in ones}) == len(targets)
    for one, again in itertools.permutations(ones, 2):
        assert merge(one, again) == [max(one, again, key=lambda run: run.evaluations)]
    for one, other in itertools.product(ones, others):
        with pytest.raises(deplib.InputError, match="disagree"):
            merge(one, other)


def test_a_big_endian_file_keeps_its_text(finished):
    finished.write_bytes(f"\ufeff{(text := 'Läufe' + chr(10) + finished.read_text())}".encode("utf-16-be"))
    assert run_experiment(MORE, finished, workers=1) == 2 and len(read_runs(finished)) == 6
    assert finished.read_text(encoding="utf-16").startswith(text)


def test_a_run_stopped_at_a_target_does_not_stand_in_for_a_whole_one(tmp_path):
    path = tmp_path / "runs.csv"
    early, whole = (
        plan("ta011", [1], evaluations=500_000, stop_at_best_known=stops) for stops in (True, False)
    )
    assert [run_experiment(tasks, path) for tasks in (early, whole, early, whole)] == [1, 1, 0, 0]
    assert [run.evaluations for run in read_runs(path)] == [500_000]
