"""`python -m support.readme` copies the front page's findings and their picture into the README."""

import base64
import re
from pathlib import Path

import nbformat

ROOT = Path(__file__).resolve().parents[2]
README, PICTURE = ROOT / "README.md", ROOT / "chapters/_static/findings.png"
_HEADING = "## What we find\n"


def findings() -> tuple[str, bytes]:
    """The section as the README needs it, and its picture. Both come from the front page's stored outputs."""
    cells = nbformat.read(ROOT / "chapters/index.ipynb", 4).cells
    at = next(at for at, cell in enumerate(cells) if _HEADING in cell.source)
    text, figure = cells[at].source.partition(_HEADING)[2].strip(), cells[at + 1]
    text = re.sub(r"</?data[^>]*>", "", text).replace("](", "](chapters/")
    picture = f"![{figure.metadata.mystnb.image.alt}]({PICTURE.relative_to(ROOT).as_posix()})"
    return f"{_HEADING}\n{text}\n\n{picture}\n\n", base64.b64decode(figure.outputs[0].data["image/png"])


def renewed(readme: str, section: str) -> str:
    start = readme.index(_HEADING)
    return readme[:start] + section + readme[readme.index("\n## ", start) + 1 :]


if __name__ == "__main__":
    section, pixels = findings()
    README.write_text(renewed(README.read_text(encoding="utf-8"), section), encoding="utf-8", newline="\n")
    PICTURE.write_bytes(pixels)
