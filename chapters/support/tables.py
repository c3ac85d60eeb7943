"""Tables with captions."""

from html import escape

import pandas as pd
from IPython.display import HTML, display


def show(table: pd.DataFrame, caption: str, digits: int | dict[str, int] = 2, prose: bool = False) -> None:
    """Show a table under its caption, with a dash for what is unknown. `digits` may name columns; others get 2."""

    def written(column: pd.Series) -> list[str]:
        places = digits.get(column.name, 2) if isinstance(digits, dict) else digits
        return [
            "–" if pd.isna(x) else f"{round(x, places) + 0:,.{places}f}" if isinstance(x, float) else str(x)
            for x in column
        ]

    cells = pd.DataFrame({name: written(table[name]) for name in table}, table.index.rename(None))
    with pd.option_context("display.max_colwidth", None):
        body = cells.to_html(border=0, index=not prose, classes="prose" if prose else None)
    display(HTML(f'<p class="table-caption"><em>{escape(caption)}</em></p>\n{body}'))
