"""The numbers in the text are those that the code prints, and the README holds the front page's findings."""

import re

import nbformat
import numpy as np
import pytest
from helpers import ROOT
from support import prose, readme

NOTEBOOKS = sorted(ROOT.glob("chapters/*.ipynb"))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


@each_notebook
def test_the_text_holds_each_glued_number(path):
    text, numbers = path.with_suffix(".md").read_text(encoding="utf-8"), prose.glued(path)
    assert text == prose.renewed(text, numbers), "run make refresh"
    assert [name for name in numbers if f'<data value="{name}">' not in text] == []


@each_notebook
def test_no_stored_output_is_a_warning(path):
    outputs = [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []


def test_numbers_are_written_as_in_prose(capsys):
    prose.glue(runs=np.int64(2400), gap=np.float64(-0.001), size="50x5")
    assert capsys.readouterr().out == "runs = 2,400\ngap = 0.00\nsize = 50x5\n"


def test_renewing_changes_the_number_and_nothing_else():
    text = 'Of 3, <data value="wins">1</data> win.'
    assert prose.renewed(text, {"wins": "2"}) == 'Of 3, <data value="wins">2</data> win.'
    with pytest.raises(ValueError, match="no cell glues wins"):
        prose.renewed(text, {"ties": "2"})


def test_a_false_statement_warns_and_does_not_stop_the_reader():
    with pytest.warns(UserWarning, match="statement 2 is false") as caught:
        prose.expect(True, False, True)
    assert len(caught) == 1


def test_the_readme_has_the_front_pages_findings():
    text, (section, pixels) = readme.README.read_text(encoding="utf-8"), readme.findings()
    assert text == readme.renewed(text, section) and readme.PICTURE.read_bytes() == pixels, "run make refresh"
    assert all((ROOT / link).exists() for link in re.findall(r"\]\((.*?)\)", section))


def test_the_findings_have_at_most_100_words_and_eight_numbers():
    text = re.sub(r"(?m)^(#.*|!.*|\d\.)|\(chapters.*?\)", "", readme.findings()[0])
    assert 50 < len(text.split()) <= 100 and len(re.findall(r"\d+|\b(?:two|four|ten)\b", text)) <= 8
