"""Set up a virtual environment from wheels alone, for `start.py` and, run as a script, for `make`.

Without a wheel pip would compile the package, which for numba or SciPy takes long and usually fails.
"""

from __future__ import annotations  # Python 3.8 has to get as far as the message that it is too old.

import platform
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

OLDEST_PYTHON = (3, 11)
# It has wheels of all that the book needs on Linux, macOS and Windows, for both x86-64 and ARM.
SAFEST_PYTHON = "3.13"


def python_in(venv: Path) -> Path:
    return venv / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def succeeds(folder: Path, *command: object) -> bool:
    return subprocess.run([str(word) for word in command], cwd=folder).returncode == 0


def install(venv: Path, wanted: list[str], again: str, pins: str = "") -> None:
    """Give pip the arguments `wanted`, in the folder that holds `venv`, or exit with the cause and the way out.

    The versions in the file `pins` are tried first. `again` is the command that starts over with the safest Python.
    """
    this_python = f"Python {platform.python_version()} on {sysconfig.get_platform()}"
    python, is_new, is_ready = python_in(venv), not venv.exists(), False
    way_out = f"{'' if is_new else f'delete {venv}, '}install 64-bit Python {SAFEST_PYTHON}, and run: {again}"
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Python 3.11 or later is needed, and this is {this_python}. To go on, {way_out}")

    pip = venv.parent, python, "-m", "pip", "install", "--only-binary", ":all:"
    try:
        if not python.exists() and not succeeds(venv.parent, sys.executable, "-m", "venv", venv):
            sys.exit("Could not make a virtual environment. The lines above say why.")
        if pins and not (is_ready := succeeds(*pip, *wanted, "--requirement", pins)):
            print(
                f"\nCould not install the versions in {pins}: some may have no wheel for {this_python}.\n"
                "Trying the newest versions that have one. With those, a chapter's output may differ in details.",
                flush=True,
            )
        if not (is_ready := is_ready or succeeds(*pip, *wanted)):
            sys.exit(
                "\nCould not install the packages. The lines above say why.\n"
                f"If pip reached its index and found no version that fits, a package has no wheel for {this_python}.\n"
                f"In that case, {way_out}"
            )
    finally:
        if is_new and not is_ready:  # Or the next attempt would be tied to this Python.
            shutil.rmtree(venv, ignore_errors=True)


if __name__ == "__main__":
    install(
        Path(__file__).resolve().parents[2] / ".venv",
        ["--quiet", "--editable", ".[book]"],
        again=f"make PYTHON=python{SAFEST_PYTHON}",
        pins="requirements.txt",
    )
