"""Ties a chapter's text to its code. `python -m support.prose NOTEBOOK...` renews the numbers in the text.

A number stands in the text as `<data value="wins">49</data>`, and a cell with the tag `glue` prints it. MyST's own
glue role would show as raw markup in JupyterLab and on a repository's pages, where these notebooks are read too.
"""

import re
import sys
import warnings
from numbers import Integral
from pathlib import Path

import nbformat

_SLOT = re.compile(r'<data value="(\w+)">[^<]*</data>')


def glue(**numbers: object) -> None:
    """A float gets two decimals. For any other form, pass a string."""
    for name, number in numbers.items():
        if isinstance(number, float):
            number = f"{round(number, 2) + 0:,.2f}"  # Adding 0 turns -0.0 into 0.0.
        print(name, "=", f"{number:,}" if isinstance(number, Integral) else number)


def expect(*statements: object) -> None:
    """What the text says in words. A reader who has changed the code gets a warning, and can run on."""
    for number, is_true in enumerate(statements, 1):
        if not is_true:
            warnings.warn(f"the text no longer fits these results: statement {number} is false", stacklevel=2)


def glued(notebook: Path) -> dict[str, str]:
    cells = [cell for cell in nbformat.read(notebook, 4).cells if "glue" in cell.metadata.get("tags", [])]
    printed = "".join(out.text for cell in cells for out in cell.outputs if out.get("name") == "stdout")
    pairs = re.findall(r"(?m)^(\w+) = (.*)$", printed)
    if len(dict(pairs)) < len(pairs):
        raise ValueError(f"{notebook.name} glues two numbers under one name")
    return dict(pairs)


def renewed(text: str, numbers: dict[str, str]) -> str:
    if unknown := set(_SLOT.findall(text)) - set(numbers):
        raise ValueError(f"no cell glues {', '.join(sorted(unknown))}")
    return _SLOT.sub(lambda slot: f'<data value="{slot[1]}">{numbers[slot[1]]}</data>', text)


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        twin = path.with_suffix(".md")
        twin.write_text(
            renewed(twin.read_text(encoding="utf-8"), glued(path)), encoding="utf-8", newline="\n"
        )
