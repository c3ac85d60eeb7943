"""Open the book's notebooks in JupyterLab: `python3 start.py`, or `py start.py` on Windows.

The first start needs the network. It installs everything into `.venv` beside this file.
Any arguments go to JupyterLab.
"""

import contextlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

UNPACK = "Unpack the whole zip into an empty folder, and run the start.py that is in it."
try:
    import environment
except ModuleNotFoundError:
    sys.exit(UNPACK)

HERE = Path(__file__).resolve().parent
VENV = HERE / ".venv"
PYTHON = environment.python_in(VENV)
INSTALLED = VENV / "installed"


def install(wheel: Path) -> None:
    print(f"Installing into {VENV}. This takes a few minutes, once.", flush=True)
    shutil.rmtree(VENV, ignore_errors=True)
    launcher = "py -" if os.name == "nt" else "python"
    environment.install(
        VENV, [f"./{wheel.name}[notebooks]"], f"{launcher}{environment.SAFEST_PYTHON} start.py"
    )
    # JupyterLab shows the sliders of a notebook only if it is trusted.
    if not environment.succeeds(
        HERE, PYTHON, "-m", "jupyter", "trust", *sorted(HERE.glob("chapters/*.ipynb"))
    ):
        sys.exit("Could not trust the notebooks. The lines above say why. Mend that, and start again.")


def main() -> None:
    wheels = list(HERE.glob("deplib-*.whl"))
    if len(wheels) != 1:
        sys.exit(UNPACK)
    # An environment holds its own path, so a folder that has moved needs a new one. So does a new wheel.
    stamp = os.fsencode(f"{wheels[0]} {wheels[0].stat().st_size}")
    if not (PYTHON.exists() and INSTALLED.exists() and INSTALLED.read_bytes() == stamp):
        install(wheels[0])
        INSTALLED.write_bytes(stamp)
    front_page = "--LabApp.default_url=/lab/tree/chapters/index.ipynb"
    command = [str(PYTHON), "-m", "jupyterlab", front_page, *sys.argv[1:]]
    # Ctrl-C reaches JupyterLab too, which asks before it stops. So wait for its answer.
    with subprocess.Popen(command, cwd=HERE) as lab:
        while lab.returncode is None:
            with contextlib.suppress(KeyboardInterrupt):
                lab.wait()
    sys.exit(lab.returncode)


if __name__ == "__main__":
    main()
