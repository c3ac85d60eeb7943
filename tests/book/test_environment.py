"""Setting up without a compiler, against a folder that stands in for the index."""

import io
import os
import subprocess
import sys
import tarfile
import zipfile

import environment
import pytest


def publish_wheel(index, version):
    files = {
        "METADATA": f"Metadata-Version: 2.1\nName: sample\nVersion: {version}\n",
        "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        "RECORD": "",
    }
    with zipfile.ZipFile(index / f"sample-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr("sample.py", f"print({version})")
        for name, text in files.items():
            wheel.writestr(f"sample-{version}.dist-info/{name}", text)


def publish_source(index, version):
    with tarfile.open(index / f"sample-{version}.tar.gz", "w:gz") as source:
        source.addfile(tarfile.TarInfo(f"sample-{version}/setup.py"), io.BytesIO())


def test_the_pins_come_first_then_the_newest_wheel_then_the_way_out(tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", tmp_path.as_uri())
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    publish_wheel(tmp_path, 1)
    publish_wheel(tmp_path, 2)
    publish_source(tmp_path, 3)
    venv = tmp_path / ".venv"

    def install(wanted, pin):
        (tmp_path / "pins.txt").write_text(f"sample=={pin}")
        environment.install(venv, [wanted], again="the command", pins="pins.txt")
        version = subprocess.check_output([environment.python_in(venv), "-m", "sample"])
        return int(version), "Trying the newest" in capfd.readouterr().out

    assert install("sample", pin=1) == (1, False)
    assert install("sample>1", pin=3) == (2, True)
    with pytest.raises(SystemExit, match=r"no wheel for Python 3\.\d+.* on \w+.*\n.*delete .*: the command"):
        install("sample>2", pin=3)
    assert ".tar.gz" not in capfd.readouterr().out, "pip began to build"
    assert venv.exists(), "it was there before"


def test_an_old_python_is_named_before_anything_is_made(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 10, 0))
    with pytest.raises(SystemExit, match="3.11 or later is needed.*: the command"):
        environment.install(tmp_path / ".venv", ["sample"], again="the command")
    assert list(tmp_path.iterdir()) == []
