import shlex
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from filelock import FileLock
from helpers import error_of, json_of, rows_of

import deplib
from deplib._solver.records import keep_record

AS_FILED = " ".join(map(str, range(1, 21)))
TA001, TA002 = deplib.taillard("ta001"), deplib.taillard("ta002")


def test_a_new_record_changes_its_own_cells_and_no_others(tmp_path):
    path, order = tmp_path / "records.csv", deplib.liu_reeves(TA001)
    text = "Für uns\r\ninstance;who;total_flow_time;command;sequence\r\nta001;me;{};{};{};!\r\n\r\nmine;;7\r\nto do"
    path.write_bytes(text.format("18286.0", "by hand", AS_FILED).encode("utf-8-sig"))
    keep_record(path, TA001, order, "lr")
    assert path.read_bytes() == text.format(14370, "lr", " ".join(map(str, order + 1))).encode("utf-8-sig")


def test_records_stay_sorted_through_pandas(tmp_path):
    path = tmp_path / "records.csv"
    keep_record(path, TA002, np.arange(20), "first")
    pd.read_csv(path, dtype={"total_flow_time": float}).to_csv(path)
    for instance in (TA001, TA002, deplib.taillard("ta003")):
        keep_record(path, instance, np.arange(20), "later")
    found = [(row["instance"], row["command"]) for row in rows_of(path)]
    assert found == [("ta001", "later"), ("ta002", "first"), ("ta003", "later")]


def test_a_writer_waits_for_the_lock(tmp_path, monkeypatch):
    path, waited_or_ended, sleep = tmp_path / "records.csv", threading.Event(), time.sleep
    monkeypatch.setattr(time, "sleep", lambda seconds: (waited_or_ended.set(), sleep(seconds)))
    with ThreadPoolExecutor(1) as pool, FileLock(f"{path}.lock"):
        writing = pool.submit(keep_record, path, TA001, np.arange(20), "")
        writing.add_done_callback(lambda _: waited_or_ended.set())
        waited_or_ended.wait()
        assert not path.exists()
    assert len(rows_of(path)) == 1


def test_a_records_command_holds_the_seed_that_was_drawn(capsys, tmp_path):
    arguments = shlex.split("solve ta031 --method dep --evaluations 500 --set start=random --record")
    found = json_of(capsys, *arguments, tmp_path / "records.csv")
    (record,) = rows_of(tmp_path / "records.csv")
    assert json_of(capsys, *shlex.split(record["command"])[1:])["sequence"] == found["sequence"]


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (f"instance,total_flow_time,command,sequence\nta001,9,,{AS_FILED}\n", [], "the sequence gives 18286"),
        ("my,own\n1,2\n", [], "no header"),
        ("", ["--output", "records.csv"], "would replace"),
    ],
)
def test_a_faulty_table_is_refused_before_the_search(capsys, tmp_path, monkeypatch, content, flags, cause):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr("deplib._cli.solve._solved")
    (tmp_path / "records.csv").write_text(content)
    assert cause in error_of(capsys, "solve", "ta001", "--record", "records.csv", *flags)
    assert (tmp_path / "records.csv").read_text() == content
