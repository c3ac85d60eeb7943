"""The package reads in one direction, and the citation file describes it."""

import ast
from importlib.util import resolve_name

import yaml
from helpers import ROOT

import deplib

PACKAGE = ROOT / "deplib"
LAYERS = [
    "_version",
    "_plumbing",
    "_core",
    "_dep",
    "_rivals",
    "_solver",
    "_io",
    "public",
    "experiments",
    "_cli",
    "__main__",
]


def layer(module):
    name = (*module.split("."), "public")[1]
    return LAYERS.index(name if name in LAYERS else "public")


def imported(path):
    package = ".".join(path.parent.relative_to(ROOT).parts)
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_no_folder_imports_from_one_above_it():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} <= set(LAYERS)
    upward = [
        (path.name, module)
        for path in PACKAGE.rglob("*.py")
        for module in imported(path)
        if module.split(".")[0] == "deplib"
        and layer(module) > layer(".".join(path.relative_to(ROOT).with_suffix("").parts))
    ]
    assert upward == []


def test_the_citation_file_names_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    assert citation["version"] == deplib.__version__
