"""The benchmark reports what it measured. How fast anything is, is no matter for a test."""

import pytest
from helpers import DATA, rows_of

from deplib._cli import main
from deplib.experiments._benchmark import speed
from deplib.experiments._benchmark.phases import PHASES


def test_it_gives_rates_and_phases(tmp_path, monkeypatch):
    monkeypatch.setattr(speed, "WORK", {"ta021": (2000, 1e7)})
    assert main(["benchmark", "--share", "0.01", "--output", str(tmp_path / "speed.csv")]) == 0
    dep, beam = rows_of(tmp_path / "speed.csv")
    assert list(dep) == list(rows_of(DATA / "benchmark.csv")[0])
    assert (dep["long_evaluations"], beam["kernel"], beam["own_share"]) == ("100000", "beam", "")
    assert float(dep["ratio"]) == pytest.approx(
        float(dep["vector_rate"]) / float(dep["scalar_rate"]), abs=0.06
    )
    assert all(dep[f"{phase}_us"] for phase in PHASES) and int(dep["walk_steps"]) > 0 and dep["own_share"]
