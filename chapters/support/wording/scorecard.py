"""A scorecard: a question a row, its verdict as a mark, a colour and a word, and two figures side by side."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from html import escape

from IPython.display import HTML


class Mark(Enum):
    """A sign and its colour. Each colour carries white text, and stands out from a light page and a dark one."""

    YES = "✓", "#00795a"
    PARTLY = "≈", "#8f6400"
    NO = "✗", "#b84a00"
    OPEN = "?", "#666c75"

    def __init__(self, sign: str, colour: str) -> None:
        self.sign, self.colour = sign, colour


@dataclass(frozen=True)
class Row:
    """Every text is plain. `link` is an address as the browser takes it, such as "#the-ranks"."""

    question: str
    mark: Mark
    verdict: str
    theirs: str
    ours: str
    link: str
    note: str = ""


# The styles are inline, since JupyterLab loads none of the book's sheets and drops an untrusted notebook's own.
# Text takes the page's colour, so it follows the theme.
_ROW = """<div role="listitem" style="margin: 0 0 0.9em; padding: 0.1em 0 0.2em 0.7em; border-left: 5px solid {colour}">
<div style="font-weight: bold">{question}</div>
<div style="margin: 0.25em 0"><span style="background-color: {colour}; color: #ffffff; font-weight: bold;
 padding: 0.1em 0.5em; border-radius: 4px; white-space: nowrap">{sign} {verdict}</span>
<span style="font-size: 0.9em">{note} <a href="{link}" title="{question}">Evidence</a></span></div>
<div style="font-size: 0.9em; line-height: 1.4">{figures}</div>
</div>"""
_FIGURE = (
    '<div style="display: inline-block; vertical-align: top; width: 46%; margin-right: 3%">'
    "<strong>{heading}</strong><br>{text}</div>"
)
# The book's dark theme would put a light panel behind the output, as it does for any HTML but a data frame.
_NO_PANEL = """<style>
.cell_output .text_html:has(.scorecard) {
  background: none !important; color: inherit !important; padding: 0 !important;
}
</style>"""


def scorecard(rows: Iterable[Row], headings: tuple[str, str] = ("The paper", "We find")) -> HTML:
    """Make the call a cell's last expression. `headings` name each row's `theirs` and `ours`."""
    items = "\n".join(_item(row, headings) for row in rows)
    return HTML(f'<div class="scorecard" role="list" style="max-width: 780px">\n{items}\n</div>{_NO_PANEL}')


def _item(row: Row, headings: tuple[str, str]) -> str:
    figures = "".join(
        _FIGURE.format(heading=escape(heading), text=escape(text))
        for heading, text in zip(headings, (row.theirs, row.ours))
    )
    texts = {name: escape(getattr(row, name)) for name in ("question", "verdict", "note", "link")}
    return _ROW.format(colour=row.mark.colour, sign=row.mark.sign, figures=figures, **texts)
