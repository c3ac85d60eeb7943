"""The kinds of the tables in ``tables/more``: each is read rightly, or is refused for what it is."""

import re

import numpy as np
import pytest
from sample_tables import JOBS, MACHINES, ROWS, TIMES, TURNED, separators, text, turned, with_column

import deplib

ENDS = np.array([[27, 30, 56], [51, 68, 97], [69, 95, 105], [92, 115, 133], [100, 122, 149]])
STARTS = ENDS - TIMES
NAMES = ("Zawias", "Klamka", "Rygiel", "Hak", "Uchwyt")
BODY, BY_MACHINE = text(TIMES, " "), text(TURNED, " ")
FLAT = " ".join(BODY.split())
PAIRS = [[each for pair in enumerate(row) for each in pair] for row in TIMES]


def beside(headings, columns):
    """The usual table, with more columns on its right."""
    return [[*row, *more] for row, more in zip(ROWS, [headings, *columns.tolist()])]


def lines(form, rows=TIMES, separator=" "):
    return "".join(
        form.format(n=n, row=separator.join(map(str, row))) + "\n" for n, row in enumerate(rows, 1)
    )


def refusal(read, content, **options):
    with pytest.raises(deplib.InputError) as caught:
        read(content, "jobs.txt", **options)
    message = str(caught.value).partition("jobs.txt")[2]
    assert "--skipped-as-zero" not in message
    return message


@pytest.mark.parametrize(
    "form", ["{} completion", "Completion time {}x", "{} completed at", "Cumulative_{}x"]
)
def test_completion_times_are_known_by_their_headings(read, form):
    content = text(beside([form.format(name) for name in MACHINES], ENDS[::-1]))
    assert re.search(f"{form.format('Weld')}.*--machines Cut,Weld,Paint;", refusal(read, content))


WORKED_OUT = {
    "C1": beside(["C1", "C2", "C3"], ENDS),
    "Cut out": beside(["Cut in", "Cut out", "Weld in", "Weld out"], np.c_[STARTS, ENDS][:, [0, 3, 1, 4]]),
    "Finish": beside(["Finish"], ENDS[:, 2:]),
    "Valmis": beside(["Valmis"], ENDS[:, 2:])[:4],
    "Beginn": with_column("Beginn", STARTS[:, 0], 1),
    "Cut done": with_column("Weld done", ENDS[:, 1], 4, with_column("Cut done", ENDS[:, 0], 2)),
    "Completion of Paint": beside(["Completion of Paint"], ENDS[:, 2:]),
}


@pytest.mark.parametrize("heading", WORKED_OUT)
def test_starts_and_ends_under_any_heading_are_known_by_their_arithmetic(read, heading):
    rows = WORKED_OUT[heading]
    assert re.search(f"{heading}.*--machines", refusal(read, text(rows)))
    assert heading in refusal(read, text(turned(rows)), rows="machines")
    assert read(text(rows), machines=MACHINES).times.tolist() == TIMES[: len(rows) - 1]


@pytest.mark.parametrize("word", ["end", "done", "finish time", "Out"])
def test_ends_for_another_order_are_known_by_their_headings(read, word):
    assert f"Weld {word}" in refusal(read, text(beside([f"{name} {word}" for name in MACHINES], ENDS[::-1])))


def test_a_schedule_is_no_table_of_times(read, tmp_path):
    deplib.write_schedule(read(text(ROWS)), range(5), tmp_path / "plan.csv")
    assert "completion" in refusal(read, (tmp_path / "plan.csv").read_bytes(), rows="jobs")
    assert "completion" in refusal(read, text(np.c_[TIMES, ENDS]), rows="jobs")


@separators
@pytest.mark.parametrize(
    ("headings", "machines"),
    [
        (["Machine", "Takes"] * 3, [1, 2, 3]),
        (["Kone", "Aika"] * 3, [0, 1, 2]),
        (["M1", "T1", "M2", "T2", "M3", "T3"], [3, 1, 2]),
        (["Op1", "Min1", "Op2", "Min2", "Op3", "Min3"], [10, 20, 30]),
        (["Where", "Takes"] * 3, MACHINES),
        (["Station", "Needs"] * 3, [10, 20, 30]),
        (["Kone", "Aika"] * 3, ["M1", "M2", "M3"]),
    ],
)
def test_pairs_of_machine_and_time_are_never_all_times(read, headings, machines, separator):
    body = [[job, *(each for pair in zip(machines, row) for each in pair)] for job, row in zip(JOBS, TIMES)]
    content = text([["Job", *headings], *body], separator)
    if isinstance(machines[0], str):
        assert "--machines 3,5,7" in refusal(read, content)
    else:
        assert re.search("pairs.*--machines", refusal(read, content))
    assert read(content, machines=[3, 5, 7]).times.tolist() == TIMES
    body[2][1], body[2][3] = body[2][3], body[2][1]
    assert "job shop" in refusal(read, text([["Job", *headings], *body], separator))


def test_two_columns_of_unchanging_text_are_no_pairs(read):
    rows = with_column("Colour", ["red"] * 5, 3, with_column("Material", ["steel"] * 5, 1))
    assert read(text(rows)).times.tolist() == TIMES


@pytest.mark.parametrize("rows", [PAIRS, [row[::-1] for row in PAIRS], [[*row, 99] for row in PAIRS]])
def test_pairs_with_no_header_and_no_size(read, rows):
    assert "pairs" in refusal(read, text(rows, " "))


@pytest.mark.parametrize(
    "times",
    [
        [[1, 5, 2], [2, 7, 1], [1, 3, 2], [1, 9, 2], [2, 8, 1]],
        [[1, 5, 2, 4], [2, 7, 1, 3], [1, 3, 2, 9]],
        [[1, 1, 2, 2], [1, 2, 2, 2], [1, 2, 2, 1], [2, 1, 1, 2], [2, 2, 1, 1]],
        [[1, 0, 0], [1, 1, 2], [0, 2, 2]],
        [[2], [3], [5], [7], [4], [9], [6], [8]],
    ],
    ids=["an odd number of columns", "few pairs", "short times", "like completion times", "like a size"],
)
def test_times_that_fit_another_layout_by_chance_can_be_named_as_times(read, times):
    assert read(text(times), machines=range(1, len(times[0]) + 1), header=False).times.tolist() == times


def test_a_list_in_memory_never_begins_with_its_size():
    times = [[5], [3], *([time] for row in TIMES for time in row)]
    assert deplib.read(times).times.tolist() == times


@pytest.mark.parametrize("title", ["", "3 jobs on 5 machines\n"])
def test_few_jobs_on_many_numbered_machines_need_a_flag(read, title):
    content = title + text([["Job", 1, 2, 3, 4, 5], *zip(["Hinge", "Bracket", "Plate"], *TIMES)])
    assert "--rows jobs" in refusal(read, content) and read(content, rows="jobs").times.tolist() == TURNED


@separators
@pytest.mark.parametrize("numbers", [range(1, 6), range(10, 60, 10), [4711, 4790, 4802, 4650, 4999]])
@pytest.mark.parametrize(
    "top", [["Lp.", "Wyrób"], ["No.", "Widget"], ["#", "Nimi"], ["Pos", "Benennung"], None]
)
def test_names_after_serial_numbers_are_the_names(read, top, numbers, separator):
    for count in (3, 5):
        rows = list(zip(numbers, NAMES, *TURNED))[:count]
        found = read(text([[*top, *MACHINES], *rows] if top else rows, separator))
        assert (found.times.tolist(), found.job_names) == (TIMES[:count], NAMES[:count])


def test_names_after_other_numbers(read):
    for marks in ("{}.", "{})", "{:03}", "#{}"):
        rows = zip(map(marks.format, range(1, 6)), NAMES, *TURNED)
        found = read(text([["Poz", "Wyrób", *MACHINES], *rows]))
        assert (found.times.tolist(), found.job_names) == (TIMES, NAMES)
    found = read(
        text([["Lp", "Indeks", "Wyrób", *MACHINES], *zip(range(1, 6), range(71, 90, 4), NAMES, *TURNED)])
    )
    assert (found.times.tolist(), found.job_names) == (TIMES, NAMES)
    spaced = ("Garden gate", "Rail", "Big park bench", "Sign", "Bike Rack")
    sized = ("3mm plate", "5mm plate", "2in rods", "Hook", "8mm plate")
    assert (
        read(text([["Lp", "Code", *MACHINES], *zip(range(1, 6), sized, *TURNED)][:4])).job_names == sized[:3]
    )
    assert read(text(zip(range(1, 6), spaced, *TURNED), " ")).job_names == spaced
    materials = with_column(
        "Xyz", ["oak", "oak", "ash", "oak", "ash"], 1, [ROWS[0], *zip(range(1, 6), *TURNED)]
    )
    assert read(text(materials)).job_names == tuple("12345")


@pytest.mark.parametrize("body", [TIMES, TURNED])
@pytest.mark.parametrize(
    ("top", "separator"), [("5 3\n3", " "), ("5,3\n3", ","), ("5\n3\n3", "\t"), ("5 3\n\n3\n", " ")]
)
def test_a_lone_number_after_the_size(read, top, separator, body):
    assert read(f"{top}\n{text(body, separator)}").times.tolist() == TIMES
    other = "2".join(top.rsplit("3", 1))
    assert "factories" in refusal(read, f"{other}\n{text(body, separator)}")
    assert "factories" in refusal(read, f"{top}\n{text(PAIRS, separator)}")


@pytest.mark.parametrize("size", ["", "5 3\n", "# made by a script\n", "n = 5\nm = 3\n"])
@pytest.mark.parametrize(
    "array",
    [
        str(np.array(TIMES)),
        str(np.array(TIMES, float)),
        repr(np.array(TIMES, np.int16)),
        np.array2string(np.array(TIMES), max_line_width=9),
        str(TIMES),
        np.array2string(np.array(TIMES), formatter={"int": "{:.2e}".format}),
        f"p = np.array({TIMES})",
        "times = [\n" + lines("    [{row}],  # job {n}", separator=", ") + "]",
        lines("[{row}]", separator=", "),
        lines("[ {row} ]"),
        lines("  - [{row}]", separator=", "),
        str(list(map(tuple, TIMES))),
        lines("({row})", separator=", "),
        "{" + lines("{{{row}}},", separator=",") + "};",
        "P = [" + lines("{row};").strip(";\n") + "];",
        "[" + "; ".join(BODY.splitlines()) + "]",
    ],
    ids=range(16),
)
def test_an_array_as_a_program_prints_it(read, size, array):
    assert read(size + array, "jobs.txt").times.tolist() == TIMES


def test_brackets_beside_names(read):
    assert read(lines("Job {n}: [{row}]", separator=", ")).times.tolist() == TIMES
    assert read('Job,Cut,Weld\n"Plate (1000, 2000)",3,4\n').times.tolist() == [[3, 4]]
    assert read(text(ROWS).replace("A,", "Plate [10 20],")).job_names[0] == "Plate [10 20]"


UNSUPPORTED = {
    "keys": "jobs=5\nmachines=3\n" + lines("row{n}={row}", TURNED, ","),
    "keys and colons": "jobs: 5\nmachines: 3\n" + lines("line {n}: {row}", TURNED),
    "keys and lists": "n = 5\nm = 3\n" + lines("p{n} = [{row}]", TURNED, ", "),
    "a key for each time": lines("job={n} cut={row}", separator=" weld="),
    "sections": "[shop]\njobs=5\nmachines=3\n" + lines("[job{n}]\ntimes={row}", separator=","),
    "one line": f"5 3\n{FLAT}\n",
    "one line and a seed": f"5 3 12345\n{FLAT}\n",
    "one line of commas": f"5,3,0\n{FLAT.replace(' ', ',')}\n",
    "one line with the size": f"5 3 {FLAT}\n",
    "one line in brackets": f"5 3\n[{FLAT}]\n",
    "one line after two": f"5\n3\n{FLAT}\n",
    "one column": f"5 3 {FLAT}".replace(" ", "\n"),
    "one column after the size": "5 3\n" + FLAT.replace(" ", "\n"),
    "wrapped lines": "5 3\n" + re.sub(r"((?:\d+ ){9}\d+) ", "\\1\n", FLAT),
    "blocks": "5 3\n" + lines("{n}\n{row}"),
    "blocks with due dates": "5\n3\n" + lines("{n}\n90\n{row}"),
    "blocks set apart": "5 3 77\n" + lines("\n{n} 90\n{row}"),
    "blocks with names": lines("Job {n}\n{row}"),
    "blocks with captions": lines("Job {n}\ndue 90\ntimes {row}\n"),
    "blocks of lines": lines("Job {n}\nCut {row}\n", separator="\nWeld "),
    "blocks under letters": "".join(f"{name}\n{text([row], ' ')}" for name, row in zip(NAMES, TIMES)),
    "pairs in cells": text(
        [ROWS[0], *([job, *(f"M{m}:{t}" for m, t in enumerate(row))] for job, *row in ROWS[1:])]
    ),
    "lists in cells": "Job,Times\n" + lines("J{n},{row}", separator="/"),
    "lists of pairs": str([[list(pair) for pair in enumerate(row)] for row in TIMES]),
    "lists of tuples": str([list(enumerate(row)) for row in TIMES]),
    "two arrays": f"p = {TIMES}\ns = {TIMES}",
    "an array and due dates": f"p = {TIMES}\ndue = [90, 140, 75]",
    "an array cut short": str(np.array(TIMES))[:-3],
    "an abridged array": np.array2string(np.arange(400).reshape(20, 20), threshold=9),
    "decimal commas in brackets": "[1,5 2,5]\n[3,5 4,5]",
    "a line of factories": "5 3\nfactories: 2\n" + BODY,
    "a key for each cell": "".join(f"p_{j}_{m}={time}\n" for (j, m), time in np.ndenumerate(TIMES)),
    "machines at each stage": "5 3\n3\n2 1 2\n" + BODY,
}


@pytest.mark.parametrize("name", UNSUPPORTED)
def test_a_layout_that_is_not_supported_is_called_that(read, name):
    assert "layout" in refusal(read, UNSUPPORTED[name])


@pytest.mark.parametrize(
    "answer",
    [
        "best:\n134\n1 2 3 4 5",
        "134",
        "3 1 5 2 4",
        "Optimum 134\n3 1 5 2 4",
        "sequence: 3 1 5 2 4",
        "134 3 1 5 2 4",
    ],
)
@pytest.mark.parametrize("body", [BODY, BY_MACHINE, text(PAIRS, " ")], ids=range(3))
def test_answers_between_instances(read, answer, body):
    assert "answers" in refusal(read, f"first\n5 3\n{body}\n{answer}\n\nsecond\n5 3\n{body}\n{answer}\n")


@separators
@pytest.mark.parametrize(
    "comment", ["# early shift", "#rush", "// 2 of 3, see Jo", "% checked", "# OK", "# 4 5 6"]
)
def test_comments_between_rows_and_at_their_ends(read, comment, separator):
    for rows in ([[5, 3], *TIMES], [[5, 3], *TURNED], [[5], [3], *PAIRS], TIMES, ROWS):
        first, *rest = text(rows, separator).splitlines()
        ends = [f"{line}  {comment}" if at % 2 else line for at, line in enumerate(rest, 1)]
        found = read("\n".join([first, *ends]), "jobs.dat")
        assert found.times.tolist() == TIMES and "the end of row 2" in found.account
        if not comment[2].isdigit():
            assert read(f"\n{comment}\n".join([first, *rest]), "jobs.dat").times.tolist() == TIMES


@pytest.mark.parametrize(
    "size", ["3 5  # machines, jobs", "3 # machines\n5 # jobs", "# machines jobs\n3 5\n# times"]
)
def test_a_comment_may_say_which_size_is_which(read, size):
    found = read(f"{size}\n{BODY}", "jobs.dat")
    assert found.times.tolist() == TIMES


def test_a_hash_in_a_name_or_an_error_begins_no_comment(read):
    assert read(text(ROWS).replace("A,", "Order 7 #b,")).job_names[0] == "Order 7 #b"
    assert read(text(ROWS).replace("A,", "Lot 7 # 2,")).job_names[0] == "Lot 7 # 2"
    with pytest.raises(deplib.InputError, match="row 2, column 4: '#N/A'"):
        read(text(ROWS, "\t").replace("26\n", "#N/A\n"))


@pytest.mark.parametrize(
    ("numbers", "separator"), [(range(1, 6), " | "), (range(1, 6), " "), (range(101, 106), ",")]
)
@pytest.mark.parametrize(
    "side",
    [
        ["Sawing", "Gluing", "Varnishing"],
        ["Sahaus (h)", "Liimaus (h)", "Lakkaus (h)"],
        ["Gluing", "Sawing", "Varnishing"],
        ["Planing (min)", "Gluing (min)", "Waxing (min)"],
    ],
)
@pytest.mark.parametrize("corner", ["Chair", "Job", "Order no."])
def test_a_first_row_that_numbers_the_jobs(read, corner, side, numbers, separator):
    content = text([[corner, *numbers], *zip(side, *TIMES)], separator)
    try:
        assert read(content).times.tolist() == TIMES
    except deplib.InputError as error:
        assert "--rows" in str(error)
    assert read(content, rows="machines").times.tolist() == TIMES


def test_numbered_jobs_in_a_square_table(read):
    assert "--rows" in refusal(
        read, text([["Chair", 1, 2, 3], *zip(["Sawing", "Gluing", "Waxing"], *TIMES[:3])])
    )


def test_numbered_jobs_beside_remarks(read):
    rows = [["Chair", 1, 2, 3, 4, 5, "Remarks"], *zip(MACHINES, *TIMES, ["slow"] * 3)]
    assert read(text(rows)).times.tolist() == TIMES
