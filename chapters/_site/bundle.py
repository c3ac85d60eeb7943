"""The zip that lets a reader run the notebooks without a clone."""

import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import nbformat
import reading_copy

NAME = "dep-notebooks"
_CONTENTS = (
    "LICENSE",
    "chapters/_static/*.png",
    "chapters/reference/*.*",
    "chapters/support/**/*.py",
    "data/**/*.csv",
)


def write(project: Path, folder: Path) -> Path:
    """Pack the notebooks, what they read, a wheel of deplib and the scripts that start them."""
    path = folder / f"{NAME}.zip"
    with (
        tempfile.TemporaryDirectory() as scratch,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        scripts = [project / "chapters/_site" / name for name in ("start.py", "environment.py")]
        for file in (*scripts, _build_wheel(project, Path(scratch))):
            archive.write(file, f"{NAME}/{file.name}")
        for chapter in sorted(project.glob("chapters/*.ipynb")):
            archive.writestr(f"{NAME}/chapters/{chapter.name}", nbformat.writes(reading_copy.read(chapter)))
        for pattern in _CONTENTS:
            for file in sorted(project.glob(pattern)):
                if ".ipynb_checkpoints" not in file.relative_to(project).parts:
                    archive.write(file, f"{NAME}/{file.relative_to(project).as_posix()}")
    return path


def _build_wheel(project: Path, scratch: Path) -> Path:
    # From a copy, since setuptools would pack whatever an earlier build left in the project's build folder.
    shutil.copytree(project / "deplib", scratch / "deplib", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(project / name, scratch)
    build = "from setuptools.build_meta import build_wheel; build_wheel('.')"
    subprocess.run([sys.executable, "-c", build], cwd=scratch, check=True, stdout=subprocess.DEVNULL)
    (wheel,) = scratch.glob("*.whl")
    return wheel
