"""The tables in ``tables/``, and each one's whole kind: other words, languages, positions and separators."""

import re
from pathlib import Path

import numpy as np
import pytest
from helpers import rows_of
from sample_tables import (
    DUE,
    JOBS,
    MACHINES,
    ROWS,
    TIMES,
    TURNED,
    separators,
    text,
    turned,
    with_column,
)

import deplib

TABLES = Path(__file__).parent / "tables"
CASES = [
    case | {"path": listing.parent / case["file"]}
    for listing in sorted(TABLES.rglob("expected.csv"))
    for case in rows_of(listing)
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_tables_are_read_as_expected(read, case):
    try:
        found = read(case["path"].read_bytes(), case["file"])
    except deplib.InputError as error:
        assert case["may_refuse"] == "1" and case["must_mention"] in str(error).partition(case["file"])[2]
    else:
        assert case["jobs"], "no reading is right"
        facts = found.jobs, found.machines, deplib.total_flow_time(found, range(found.jobs))
        assert facts == tuple(int(case[key]) for key in ("jobs", "machines", "total_flow_time"))
        assert case["may_refuse"] == "1" or case["must_mention"] in found.account


def test_the_jobs_keep_their_names_beside_serial_numbers():
    names = deplib.read(TABLES / "more" / "serial_number_then_names.csv").job_names
    assert names == ("Zawias", "Klamka", "Rygiel", "Hak", "Uchwyt", "Wspornik")


NOT_MACHINES = """Due, Due date, due_date, DueDate, DUE (h), Deadline, Priority, Prio, Weight, Delivery date,
Ship by, Cost, Unit price, Setup cost, Mass (kg), Liefertermin, Fälligkeit, Priorität, Échéance, Date limite,
Fecha de entrega, Prioridad, Prazo, Scadenza, Срок, 交期, d_j"""


@pytest.mark.parametrize("heading", re.split(r",\s", NOT_MACHINES))
def test_a_column_with_no_bearing_on_flow_time_is_left_out(read, heading):
    for at, separator in enumerate([",", ";", "\t", " | ", "   "]):
        found = read(text(with_column(heading, [9, 14, 7, 18, 12], at), separator))
        assert (found.times.tolist(), found.job_names, found.machine_names) == (TIMES, JOBS, MACHINES)
        assert heading in found.account
    across = read(text(turned(with_column(heading, DUE))), rows="machines")
    assert across.times.tolist() == TIMES and heading in across.account


@pytest.mark.parametrize(
    "heading",
    ["Weigh", "Mould release", "Date stamp", "Priority packing", "Finish", "Lot marking", "Price tagging"],
)
def test_a_machine_with_a_like_name_stays(read, heading):
    assert read(text(with_column(heading, [9, 14, 7, 18, 12], 2))).machine_names[1] == heading


@pytest.mark.parametrize("cells", [["steel", "oak", "steel", "-", ""], ["2026-01-05"] * 5, ["5 Jan"] * 5])
@pytest.mark.parametrize("at", [1, 4])
def test_a_column_of_text_is_left_out(read, cells, at):
    found = read(text(with_column("Xyz", cells, at)))
    assert (found.times.tolist(), found.job_names) == (TIMES, JOBS) and "Xyz" in found.account


@separators
@pytest.mark.parametrize(
    ("top", "side"),
    [
        (["Job", 1, 2, 3, 4, 5], ["Machine A", "Machine B", "Machine C"]),
        (["Order", *JOBS], ["Station 1", "Station 2", "Station 3"]),
        (["Jobs", 1, 2, 3, 4, 5], ["M1", "M2", "M3"]),
        (["Job", *JOBS], ["Lathe", "Milling", "Drill"]),
        (["Auftrag", 1, 2, 3, 4, 5], ["Maschine 1", "Maschine 2", "Maschine 3"]),
        (["Trabajo", *JOBS], ["Máquina I", "Máquina II", "Máquina III"]),
        (["Loaf", 1, 2, 3, 4, 5], ["Mixing", "Baking", "Packing"]),
        (["Step", "Gate", "Rail", "Bench", "Sign", "Rack"], ["X", "Y", "Z"]),
        (["Xyz", "Job 1", "Job 2", "Job 3", "Job 4", "Job 5"], ["X", "Y", "Z"]),
    ],
)
def test_jobs_across_the_top(read, top, side, separator):
    found = read(text([top, *([name, *times] for name, times in zip(side, TURNED))], separator))
    assert (found.times.tolist(), found.machine_names) == (TIMES, tuple(side))
    assert "a column is a job" in found.account


@pytest.mark.parametrize("separator", [" ", ", ", ",", "\t", ";"])
@pytest.mark.parametrize("label", ["M{}: ", "M{}:", "Machine {}: ", "Máquina {} : ", "M{} = ", "Stage {}:\t"])
def test_labelled_rows(read, label, separator):
    content = "".join(label.format(at) + text([row], separator) for at, row in enumerate(TURNED, 1))
    assert read(content, "jobs.txt").times.tolist() == TIMES
    by_job = "".join(f"Job {at}: " + text([row], separator) for at, row in enumerate(TIMES, 1))
    assert read(by_job, "jobs.txt").times.tolist() == TIMES


@pytest.mark.parametrize(
    ("rows", "flag", "options"),
    [
        (
            [["Kuchen", 1, 2, 3, 4, 5], *zip(["Rühren", "Backen", "Kühlen"], *TIMES)],
            "--rows",
            {"rows": "machines"},
        ),
        (
            [["Job", "Gate", "Rail", "Bench", "Sign", "Rack"], *zip(MACHINES, *TIMES)],
            "--rows",
            {"rows": "machines"},
        ),
        ([["Machine", *MACHINES], *ROWS[1:]], "--rows", {"rows": "jobs"}),
        ([[0, 1, 2], *TIMES], "--header", {"header": True}),
        ([[1, 2, 3], *TIMES], "--header", {"header": True}),
        ([*ROWS, ["Enintään", 27, 26, 29]], "--totals", {"totals": True}),
        ([*ROWS, ["Keskiarvo", 20, 14.6, 19.4]], "--totals", {"totals": True}),
        ([ROWS[0], ["Yhteensä", 100, 73, 97], *ROWS[1:]], "--totals", {"totals": True}),
        (with_column("Batch", [9, 14, 7, 18, 12], 2), "--machines", {"machines": MACHINES}),
    ],
)
@separators
def test_weak_or_conflicting_evidence_names_the_flag_that_settles_it(read, rows, flag, options, separator):
    with pytest.raises(deplib.InputError, match=flag):
        read(text(rows, separator))
    assert read(text(rows, separator), **options).times.tolist() == TIMES


LONG = [[job, machine, time] for job, times in zip(JOBS, TIMES) for machine, time in zip(MACHINES, times)]


@separators
@pytest.mark.parametrize(
    "rows",
    [
        [["Order", "Operation", "Minutes"], *LONG],
        [["Auftrag", "Maschine", "Dauer"], *LONG],
        [["Työ", "Kone", "Aika"], *LONG],
        LONG,
        [["duration", "station", "job_id"], *(row[::-1] for row in LONG)],
        [
            ["machine", "job", "p"],
            *sorted(([m, j, t] for j, m, t in LONG), key=lambda r: MACHINES.index(r[0])),
        ],
        [
            ["Job", "Step", "Machine", "Time", "Due"],
            *([j, MACHINES.index(m), m, t, 99] for j, m, t in sorted(LONG)),
        ],
        [["job", "machine", "time"], *LONG, ["Total", "-", 270]],
    ],
    ids=range(8),
)
def test_a_row_for_each_job_and_machine(read, rows, separator):
    found = read(text(rows, separator))
    assert (found.times.tolist(), found.job_names, found.machine_names) == (TIMES, JOBS, MACHINES)


def test_long_tables_with_numbers_gaps_and_routes(read):
    head = [["job", "machine", "time"]]
    numbered = [[JOBS.index(job), MACHINES.index(machine), time] for job, machine, time in LONG]
    named_once = [[job * (machine == "Cut"), machine, time] for job, machine, time in LONG]
    shouted = [[job, machine.upper() if job == "B" else machine, time] for job, machine, time in LONG]
    for rows in (head + numbered, numbered, head + named_once, head + shouted):
        assert read(text(rows)).times.tolist() == TIMES
    with pytest.raises(deplib.InputError, match="row is missing .A on Weld.*--skipped-as-zero"):
        read(text(head + LONG[:1] + LONG[2:]))
    assert read(text(head + LONG[:1] + LONG[2:]), skipped_as_zero=True).times[0].tolist() == [27, 0, 26]
    with pytest.raises(deplib.InputError, match="route open.*--machines"):
        read(text(head + LONG[:2] + LONG[3:4] + LONG[5:6]), skipped_as_zero=True)
    with pytest.raises(deplib.InputError, match="row 17: .*needs a job, a machine"):
        read(text([*head, *LONG, ["Total", "", 5]]))
    shuffled = text(head + LONG[2::-1] + LONG[3:])
    with pytest.raises(deplib.InputError, match="job shop.*--machines"):
        read(shuffled)
    assert read(shuffled, machines=MACHINES).times.tolist() == TIMES
    with pytest.raises(deplib.InputError, match="row 2: .*a number for the time"):
        read(text(head + LONG).replace("27", "soon"))
    with pytest.raises(deplib.InputError, match="row 17.*second time"):
        read(text(head + LONG + LONG[:1]))


@separators
@pytest.mark.parametrize("dash", ["-", "–", "—", "--"])
def test_a_dash_is_0_only_if_the_user_accepts_the_wait(read, dash, separator):
    times = [[0, 3, 0], [24, 0, 29], [18, 26, 8], [0, 20, 18]]
    bare = [[time or dash for time in row] for row in times]
    for rows in (bare, [ROWS[0], *([job, *row] for job, row in zip(JOBS, bare))]):
        with pytest.raises(deplib.InputError, match="dash.*still waits its turn.*--skipped-as-zero"):
            read(text(rows, separator))
        found = read(text(rows, separator), skipped_as_zero=True)
        assert found.times.tolist() == times and "taken as 0" in found.account


@pytest.mark.parametrize("body", [TIMES, TURNED])
@pytest.mark.parametrize(
    "size",
    [
        "machines jobs\n3 5",
        "# machines, jobs\n3 5",
        "number of machines, number of jobs, seed, upper and lower bound :\n3 5 1 200 190",
        "m n\n3 5",
        "Maschinen Aufträge\n3 5",
        "3 machines, 5 jobs",
        "5 jobs x 3 machines",
        "machines: 3\njobs: 5",
        "n=5 m=3",
        "jobs machines\n5 3",
    ],
)
def test_words_say_which_size_is_which(read, size, body):
    for separator in (" ", "\t", ","):
        found = read(f"{size}\n{text(body, separator)}", "jobs.txt")
        assert found.times.tolist() == TIMES


@pytest.mark.parametrize("body", [TIMES, TURNED])
@pytest.mark.parametrize(
    ("size", "separator"), [("5 3", " "), ("5\n3", " "), ("5,3", ","), ("5\n\n3\n", ";")]
)
def test_a_bare_size_needs_a_flag_only_if_it_has_fewer_jobs_than_machines(read, size, separator, body):
    assert read(f"{size}\n{text(body, separator)}").times.tolist() == TIMES
    content = f"{size[::-1]}\n{text(body, separator)}"
    with pytest.raises(deplib.InputError, match="either order") as caught:
        read(content)
    for jobs, times in ((5, TIMES), (3, TURNED)):
        rows = re.search(rf"for {jobs} jobs.*?--rows (\w+)", str(caught.value))[1]
        assert read(content, rows=rows).times.tolist() == times


@separators
@pytest.mark.parametrize(
    ("form", "unit"),
    [
        ("{} min", "minutes"),
        ("{}min", "minutes"),
        ("{} h", "hours"),
        ("{}s", "seconds"),
        ("{} Std.", "hours"),
    ],
)
def test_units_in_cells(read, form, unit, separator):
    found = read(text([ROWS[0], *([job, *map(form.format, row)] for job, *row in ROWS[1:])], separator))
    assert found.times.tolist() == TIMES and f"unit: {unit}" in found.account


def test_mixed_units_in_cells_are_converted(read):
    found = read("Job,Cut,Cure\nA,10 min,1.5 h\nB,1h30,2 h 5 min\n")
    assert found.times.tolist() == [[10, 90], [90, 125]] and "converted to minutes" in found.account


@pytest.mark.parametrize(
    "top",
    [
        "Job,Cut (min),Cure (h),Pack (min)",
        "Job,Cut [mins],Cure [hours],Pack [mins]",
        "job,cut_min,cure_h,pack_min",
        "Job,Cut in minutes,Cure in hours,Pack in minutes",
        "Auftrag,Sägen (Min.),Cure (Std.),Packen (Min.)",
        "Times in minutes\nJob,Cut,Cure (hrs),Pack",
        "Job,Cut,Cure,Pack\n,min,h,min",
    ],
)
def test_mixed_units_in_headings_are_converted(read, top):
    found = read(f"{top}\n{text(ROWS[1:])}")
    assert found.times.tolist() == [[a, 60 * b, c] for a, b, c in TIMES]
    assert re.search("(?i)converted to minutes: .*cure", found.account)


def test_a_letter_in_a_name_is_no_unit(read):
    assert read("Job,Cut (min),Oven H,Line MS\n" + text(ROWS[1:]), machines=[2, 3, 4]).times.tolist() == TIMES


def test_units_down_the_side(read):
    minutes = [[a, 60 * b, c] for a, b, c in TIMES]
    assert (
        read(text([["Machine", *JOBS], *zip(["X (min)", "Y (h)", "Z (min)"], *TIMES)])).times.tolist()
        == minutes
    )
    long = [[*row, "h" if row[1] == "Weld" else "min"] for row in LONG]
    assert read(text([["Job", "Machine", "Time", "Unit"], *long])).times.tolist() == minutes
    with pytest.raises(deplib.InputError, match="Pack.* is not known"):
        read("Job,Cut (min),Cure (h),Pack\n" + text(ROWS[1:]), machines=[2, 3, 4])


@separators
@pytest.mark.parametrize(
    "comment", ["# made by Jo", "#draft", "// 5 jobs, 3 machines", "% one each", "# a b c"]
)
def test_comments_may_stand_anywhere(read, comment, separator):
    for rows in (TIMES, ROWS):
        lines = text(rows, separator).splitlines()
        found = read("\n".join([comment, *lines[:2], comment, *lines[2:], comment]), "jobs.txt")
        assert found.times.tolist() == TIMES and "a comment" in found.account


@separators
@pytest.mark.parametrize(
    "remark",
    [
        "Alle Zeiten in Minuten",
        "Source: ERP export, 2026",
        "* estimated",
        "Checked by Jo on 5 May",
        "END",
        "单位：分钟",
    ],
)
def test_a_remark_directly_below_is_no_job(read, remark, separator):
    for rows in (TIMES, ROWS):
        found = read(text(rows, separator) + remark)
        assert found.times.tolist() == TIMES and f"row {len(rows) + 1}" in found.account


@pytest.mark.parametrize(
    "rule",
    [
        "|---|---|---|---|",
        "|:--|--:|:-:|-|",
        "--- | --- | --- | ---",
        "+-----+-----+",
        "├───┼───┤",
        "=====",
        "```",
    ],
)
def test_ruled_lines(read, rule):
    head, *body = (f"| {line} |" for line in text(ROWS, " | ").replace("A |", "Job 1 |").splitlines())
    found = read("\n".join(["## Plan", rule, head, rule, *body, rule]), "jobs.md")
    assert (found.times.tolist(), found.machine_names) == (TIMES, MACHINES)


@separators
@pytest.mark.parametrize(
    "footer",
    [
        [["Maximum", 27, 26, 29]],
        [["Min", 8, 3, 8], ["Max", 27, 26, 29]],
        [["Total", 100, 73, 97], ["Mittelwert", 20, 15, 19], ["Longest", 27, 26, 29]],
        [["Moyenne", 20, 14.6, 19.4]],
        [["Median", 23, 17, 18]],
    ],
)
def test_rows_that_are_what_their_names_say_are_no_jobs(read, footer, separator):
    for rows in (ROWS + footer, ROWS[:1] + footer + ROWS[1:]):
        found = read(text(rows, separator))
        assert found.times.tolist() == TIMES and footer[-1][0] in found.account


@pytest.mark.parametrize("at", [0, 1, 2])
@pytest.mark.parametrize("word", ["Batch", "Lot", "Order", "Part"])
def test_a_word_for_jobs_with_a_unit_is_a_machine(read, word, at):
    headings = [f"{word if place == at else name} [min]" for place, name in enumerate(MACHINES)]
    for rows in ([["Job", *headings], *ROWS[1:]], [headings, *TIMES]):
        assert read(text(rows)).times.tolist() == TIMES


@pytest.mark.parametrize(
    ("machines", "jobs", "separator"),
    [
        (["Oven 1", "Oven 2", "Oven 3"], JOBS, " "),
        (["Machine A", "Machine B", "Machine C"], [f"Job {n}" for n in range(1, 6)], " "),
        (["Cut (min)", "Weld (min)", "Paint (min)"], JOBS, " "),
        (["Laser cut", "Weld", "Final check"], ["Garden gate", "Rail", "Big park bench", "D", "E"], " "),
        (["Laser Cut", "Line 2", "Final Check"], ["Garden Gate", "Rail 2", "C", "D", "E"], "   "),
    ],
)
def test_spaces_inside_names(read, machines, jobs, separator):
    found = read(text([["Job", *machines], *zip(jobs, *TURNED)], separator), "jobs.txt")
    assert (found.times.tolist(), found.machine_names, found.job_names) == (
        TIMES,
        tuple(machines),
        tuple(jobs),
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (str(ROWS).replace("'", '"'), "JSON"),
        ('\ufeff\n[{"job": "A", "times": [1, 2]}]', "JSON"),
        ('{"a": 1}'.encode("utf-16"), "JSON"),
        ("<html><table><tr><td>5", "HTML"),
        (b"%PDF-1.7\n\xe2\xe3", "PDF"),
        (f"5 3\n{text(TIMES, ' ')}90 140 75 180 120\n", "row 7.*due dates"),
        (f"5 3\n{text(TIMES, ' ')}Best sequence\n3 1 5 2 4\n", "row 8.*answers"),
        (f"{text(TIMES)}\n90,140,75,180,120\n", "row 7.*longer.*layout"),
        (f"{text(TIMES)}Due dates\n90,140,75,180,120\n", "row 6.*shorter.*layout"),
        (f"5 3\n{text(TIMES, ' ')}" + "1 2 3\n3 1 2\n" * 2 + "2 1 3\n", "job shop"),
        (text([*ROWS, [], ["Setup times"], *ROWS]), "row 8.*write one table"),
        ("Job,Machine 1,Time 1,Machine 2,Time 2\nA,1,5,2,7\nB,2,4,1,9\n", "job shop"),
        (text(with_column("Route", ["1-2-3", "2-1-3", "1-2-3", "3-2-1", "1-2-3"])), "job shop"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_unsupported_file_is_named_for_what_it_is(read, content, cause):
    with pytest.raises(deplib.InputError, match=f"jobs.txt: .*{cause}"):
        read(content, "jobs.txt")


@pytest.mark.parametrize(
    "machines", ["Cut,Weld,Paint", MACHINES, ["cut", "WELD, Paint"], [2, 4, 5], np.array([2, 4, 5])]
)
def test_named_machines_are_the_only_ones(read, machines):
    rows = with_column("Xyz", DUE, 2)
    found = read(text(rows), machines=machines)
    assert (found.times.tolist(), found.job_names) == (TIMES, JOBS)
    assert "column 3 ('Xyz')" in found.account


def test_named_machines_overrule_every_guess(read):
    content = "Batch,Due,Total\n1,50,51\n2,70,72\n3,90,93\n4,10,14\n5,20,25\n"
    assert read(content, machines="Total,Batch,Due").times[0].tolist() == [51, 1, 50]
    assert read(text(turned(with_column("Xyz", DUE))), machines=MACHINES).times.tolist() == TIMES
    for machines, cause in (("Cut,Glue", "'Glue' is not.*Weld"), ("Cut,Cut", "twice"), ([], "at least one")):
        with pytest.raises(deplib.InputError, match=cause):
            read(text(ROWS), machines=machines)


def test_every_row_and_column_is_accounted_for(read):
    rows = with_column("Total", map(sum, TIMES), 6, with_column("Notes", "vwxyz", 5, with_column("Due", DUE)))
    content = text([["Week 12 (hours)"], ["# draft"], *rows, ["Max", 27, 26, 29], [], ["Printed on Monday"]])
    assert read(content).account.splitlines() == [
        "jobs.csv: 5 jobs x 3 machines (Cut, Weld, Paint)",
        "  layout: a row is a job, from row 4 to 8",
        "  names: row 3, column 1 ('Job')",
        "  jobs: from 'A' to 'E'",
        "  unit: hours",
        "  left out: row 2 ('# draft'): a comment",
        "  left out: row 1 ('Week 12 (hours)'): above the table",
        "  left out: row 11 ('Printed on Monday'): below the table",
        "  left out: column 5 ('Due'): due dates and priorities do not bear on flow time",
        "  left out: column 6 ('Notes'): remarks",
        "  left out: row 9 ('Max'): the maximum of the others",
        "  left out: column 7 ('Total'): the sum of the others",
    ]


@pytest.mark.parametrize(
    "content",
    [
        "Question 4. Five jobs pass through three machines in the order ABC.\n\n"
        + text([["Job", 1, 2, 3, 4, 5], *zip(["Machine A", "Machine B", "Machine C"], *TIMES)], "  "),
        text([["Job", *JOBS], *zip(["Time on M1", "Time on M2", "Time on M3"], *TIMES)]),
        "# Cut Weld Paint Due\n" + text([[*times, due] for times, due in zip(TIMES, DUE)], " "),
        "5 3\n" + text([[number, *times] for number, times in enumerate(TIMES, 1)], " "),
        "5 3\n" + text(ROWS[1:], " "),
        "5\n" + text(TIMES, " "),
        text([ROWS[0], *zip(["1h", "2a", "3d", "4s", "5d"], *TURNED)]),
        text(zip(["M31", "M8", "M10", "M6", "M12"], *TURNED)),
        text(with_column("Notes", ["rush", "", "", "", ""]), ";").replace("E;", "Lot 5: Rail;"),
    ],
    ids=range(9),
)
def test_what_stands_round_the_times_is_not_taken_for_them(read, content):
    assert read(content, "jobs.txt").times.tolist() == TIMES
