"""A chapter as it is downloaded: for any Jupyter, which knows neither the book's markup nor its folds."""

import re
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell

_EQUATION = re.compile(r"\$\$ \(([\w-]+)\)")
_NOTE = re.compile(r":::\{note\}\n(.*?)\n:::", re.S)


def read(chapter: Path) -> nbformat.NotebookNode:
    notebook = nbformat.read(chapter, as_version=4)
    notebook.metadata.pop("jupytext", None)  # It has no Markdown twin.
    labels = [label for cell in notebook.cells for label in _EQUATION.findall(cell.source)]
    cells, solutions = [], []
    for cell in notebook.cells:
        options = cell.metadata.get("mystnb", {})
        if cell.cell_type == "markdown":
            cell.source = _plain_markdown(cell.source, labels)
        elif options.get("code_prompt_show") == "Show a solution":
            _fold(cell, f"Solution {len(solutions) + 1}")
            solutions.append(cell)
            cell = new_code_cell("# Your answer")
        else:
            _fold(cell, options.get("code_prompt_show", "Show the code"))
        cells.append(cell)
        if caption := options.get("figure", {}).get("caption"):
            cells.append(new_markdown_cell(f"*{caption}*"))
    heading = new_markdown_cell("## Solutions", metadata={"jp-MarkdownHeadingCollapsed": True})
    notebook.cells = [*cells, heading, *solutions] if solutions else cells
    return notebook


def _plain_markdown(text: str, labels: list[str]) -> str:
    text = _EQUATION.sub(lambda found: f"\\tag{{{labels.index(found[1]) + 1}}}\n$$", text)
    text = re.sub(r"\{eq\}`([\w-]+)`", lambda found: f"({labels.index(found[1]) + 1})", text)
    text = re.sub(r"</?data\b[^>]*>", "", text)
    return _NOTE.sub(lambda found: "> **Note.** " + found[1].replace("\n", "\n> "), text)


def _fold(cell: nbformat.NotebookNode, title: str) -> None:
    """Fold what the site folds or leaves out. Jupyter shows a folded cell's first line, so that becomes its title."""
    tags = set(cell.metadata.get("tags", []))
    is_all_hidden = bool(tags & {"hide-cell", "remove-cell"})
    if is_all_hidden or tags & {"hide-input", "remove-input"}:
        cell.metadata["jupyter"] = {"source_hidden": True, "outputs_hidden": is_all_hidden}
        cell.source = f"# {title}\n{cell.source}"
