import pytest
from helpers import AWKWARD


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "awkward.csv").write_text(AWKWARD)
