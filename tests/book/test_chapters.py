import os
import re
import shutil
import subprocess
import sys
from urllib.parse import unquote

import jupytext
import pytest
from helpers import ROOT

NOTEBOOKS = sorted(ROOT.glob("chapters/*.ipynb"))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def cells(path):
    return [
        (cell.cell_type, cell.source, cell.metadata.get("tags"), cell.metadata.get("mystnb"))
        for cell in jupytext.read(path).cells
    ]


def test_every_chapter_is_a_pair_in_the_table_of_contents():
    assert NOTEBOOKS and [path.stem for path in NOTEBOOKS] == sorted(
        path.stem for path in ROOT.glob("chapters/*.md")
    )
    assert all(path.name in (ROOT / "_toc.yml").read_text() for path in NOTEBOOKS)


@each_notebook
def test_the_pair_is_in_sync(path):
    assert cells(path) == cells(path.with_suffix(".md")), "run make refresh"


@each_notebook
def test_nbval_compares_every_cell_but_timings(path):
    for cell in jupytext.read(path).cells:
        if cell.cell_type == "code":
            assert cell.execution_count and "NBVAL" not in cell.source
            exemptions = [
                tag for tag in cell.metadata.get("tags", []) if "nbval" in tag or tag == "raises-exception"
            ]
            assert not exemptions or exemptions == ["nbval-ignore-output"] and ".seconds" in cell.source


@pytest.mark.parametrize("number", ["index", "01", "04", "06", "07", "08", "10"])
def test_the_central_ideas_have_a_picture_that_moves(number):
    (path,) = ROOT.glob(f"chapters/{number}*.ipynb")
    outputs = [output for cell in jupytext.read(path).cells for output in cell.get("outputs", [])]
    pages = [output.get("data", {}).get("text/html", "") for output in outputs]
    assert any('<input type="range"' in page or "data-mutation=" in page for page in pages)


@pytest.mark.parametrize(
    ("right", "wrong", "symptom"),
    [
        ("", "", None),
        ("compose(inverse(start), end)", "compose(end, inverse(start))", "AssertionError"),
        (
            "    left = as_order(first)\n",
            "    left = as_order(first)\n    print(end='.')\n",
            "Unexpected output",
        ),
    ],
    ids=["unchanged", "wrong difference", "changed output"],
)
def test_a_broken_operator_turns_its_chapter_red(tmp_path, right, wrong, symptom):
    module = (
        shutil.copytree(ROOT / "deplib", tmp_path / "deplib", ignore=shutil.ignore_patterns("__pycache__"))
        / "permutations.py"
    )
    module.write_text(module.read_text().replace(right, wrong))
    shutil.copytree(
        ROOT / "chapters/support", tmp_path / "support", ignore=shutil.ignore_patterns("__pycache__")
    )
    command = [
        sys.executable,
        "-m",
        "pytest",
        "--nbval",
        f"--nbval-sanitize-with={ROOT / 'tests/book/nbval.cfg'}",
        shutil.copy(ROOT / "chapters/03_group.ipynb", tmp_path),
    ]
    run = subprocess.run(
        command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True, text=True
    )
    assert run.returncode == (1 if symptom else 0) and (symptom or "passed") in run.stdout


@each_notebook
def test_jupyterlab_can_resolve_every_reference(path):
    """It sees one notebook and no bibliography, so of all roles it resolves only that notebook's equations."""
    prose = "\n".join(source for kind, source, *_ in cells(path) if kind == "markdown")
    equations = {("eq", label) for label in re.findall(r"\$\$ \((\S+)\)", prose)}
    assert set(re.findall(r"\{([a-z:]+)\}`([^`]+)`", prose)) <= equations, "use a plain link"
    bibliography = (ROOT / "chapters/reference/references.bib").read_text(encoding="utf-8")
    for doi in re.findall(r"https://doi\.org/([^)\s]+)", prose):
        assert f"doi = {{{unquote(doi)}}}" in bibliography
