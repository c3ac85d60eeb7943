import re

import matplotlib.pyplot as plt
import pytest
from bs4 import BeautifulSoup
from helpers import ROOT
from nbval.plugin import get_sanitize_patterns
from support.teaching import frames as module
from support.teaching.frames import frames

plt.switch_backend("agg")


def draw(value, colour="black"):
    figure = plt.figure(figsize=(1, 1), dpi=20)
    figure.add_artist(plt.Line2D([0, 1], [0, len(str(value)) / 50], color=colour))
    return figure


def test_text_stays_text():
    text = "<b title='x'>\"R&D\"</b>"
    page = BeautifulSoup(frames(draw, [text, 2], text, text)._repr_html_(), "html.parser")
    assert page.b is None and page.input["aria-label"] == page.select_one(".frames-caption").text == text
    assert page.output.text == f"{text} = {text}" and page.img["alt"] == f"{text} = {text}. {text}"


def test_the_chosen_frame_shows_first_and_no_figure_stays_open():
    open_before = plt.get_fignums()
    page = BeautifulSoup(frames(draw, ["a", "b" * 20, "c" * 40], "F", "See.", 1)._repr_html_(), "html.parser")
    assert [image == page.img for image in page.select("details img")] == [False, True, False]
    assert page.input["value"] == "1" and plt.get_fignums() == open_before


def test_nbval_compares_the_values_and_not_the_pixels():
    ((pattern, replacement),) = get_sanitize_patterns((ROOT / "tests/book/nbval.cfg").read_text())
    black, red, other = (
        frames(lambda value, colour=colour: draw(value, colour), values, "F", "See.")._repr_html_()
        for colour, values in [("black", [1, 2]), ("red", [1, 2]), ("black", [1, 3])]
    )
    assert black != red
    black, red, other = (re.sub(pattern, replacement, html) for html in (black, red, other))
    assert black == red != other


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"values": []}, "at least one value"),
        ({"start": 2}, "from 0 to 1"),
        ({"caption": " "}, "caption"),
        ({"draw": lambda value: None}, "must return a matplotlib Figure"),
    ],
)
def test_a_mistake_is_named(change, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        frames(**{"draw": draw, "values": [1, 2], "caption": "See."} | change)


def test_frames_too_large_for_a_page_are_refused(monkeypatch):
    monkeypatch.setattr(module, "_MOST_BYTES", 5000)
    frames(draw, range(2), caption="See.")
    with pytest.raises(ValueError, match="fewer values"):
        frames(draw, range(30), caption="See.")
