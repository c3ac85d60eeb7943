"""A stand-in for Python's ``random`` that draws as deplib's sorts by transpositions and insertions do."""

from collections.abc import Sequence
from typing import Any

from .replay import Draws


class SortDraws(Draws):
    def choice(self, options: Sequence[Any]) -> Any:
        """deplib spends a number on every move, but none on a ticket that is the only one to choose."""
        if len(options) == 1 and isinstance(options[0], int):
            return options[0]
        return options[self._below(len(options))]
