"""The kinds of the tables in ``tables/strict``: each is read rightly, or refused with flags that can be pasted."""

import re
import shlex

import numpy as np
import pytest
from helpers import error_of, json_of, plain_flow_time
from sample_tables import DUE, JOBS, MACHINES, ROWS, TIMES, TURNED, text, turned, with_column

import deplib

SMALL = [9, 14, 7, 18, 12]
NAMES = ["Vrata", "Lavice", "Police", "Židle", "Rám"]
CZECH = [["Zakázka", "Pila", "Fréza", "Lakovna"], *map(list, zip(NAMES, *TURNED))]
NOT_MODELLED = """Qty, Order qty, Quantity, Pcs, Units, Batch size, Load (pcs), Menge, Stückzahl, Quantité, Cantidad,
Aantal, Počet kusů, 数量, Setup, Set-up time, Cut setup, Changeover, Rüstzeit, Réglage, Release, Release date,
Ready time, Arrival, Earliest start, Freigabedatum, r_j, Rate, Line speed, Sew (pcs/h), Nähen Stk/min,
sew_per_hour, Ompelu (kpl/tunti), Sew (1/h), Sew (UPH), Delivery, Due diligence, Batch, Q.tà, No. off,
Nb pièces, Nombre de pièces, Order volume, Pieces per order, Tool change, Make-ready, Insteltijd, Earliest,
Liberación"""


def headed(*headings):
    return [["Job", *headings], *ROWS[1:]]


@pytest.fixture
def settle(read, tmp_path, capsys):
    """Check that a table is refused for this cause, that the first flag gives ``TIMES``, and that the rest work."""

    def settle(content, cause):
        content = content if isinstance(content, str) else text(content)
        with pytest.raises(deplib.InputError, match=re.escape(cause)) as caught:
            read(content)
        arguments = str(caught.value).partition("(in Python: ")[2][:-1].split(" or ")[0]
        assert read(content, **eval(f"dict({arguments})")).times.tolist() == TIMES
        message = error_of(capsys, "evaluate", tmp_path / "jobs.csv")
        offers = map(shlex.split, re.findall("give (--[^;]*)", message))
        found, *_ = [json_of(capsys, "evaluate", tmp_path / "jobs.csv", *flags) for flags in offers]
        assert found["total_flow_time"] == plain_flow_time(TIMES, range(5)) and "Python" not in message

    return settle


@pytest.mark.parametrize("heading", re.split(r",\s", NOT_MODELLED))
def test_what_may_bear_on_flow_time_is_refused_until_the_machines_are_named(settle, heading):
    for at in (1, 4):
        settle(with_column(heading, SMALL, at), heading)


DOUBTFUL_COLUMNS = {
    "Slib": with_column("Slib", [480, 961, 722, 1440, 600], rows=CZECH),
    "Lhůta": with_column("Lhůta", [480, 961, 722, 1440, 600], 2, CZECH),
    "Määräaika": with_column("Määräaika", DUE),
    "Clock": with_column("Clock", [11, 35, 56, 80, 99]),
    "Pořadí": with_column("Pořadí", [3, 1, 5, 2, 4], 2, CZECH),
    "Linka": with_column("Linka", [2] * 5, 2, CZECH),
    "Třída": with_column("Třída", [2, 1, 3, 1, 2], rows=CZECH),
    "Hala": with_column("Hala", [2, 1, 2, 1, 1], 2, CZECH),
    "Station": with_column("Station", [4, 7, 4, 6, 9], 2),
    "Lot": with_column("Lot", [120, 250, 500, 100, 300]),
    "Kusy": with_column("Kusy", [4, 9, 4, 6, 9], 0, CZECH),
    "Trays": with_column("Trays", SMALL, rows=headed("Mix (min)", "Bake [min]", "pack_min")),
    "Plechy": with_column("Plechy", SMALL, rows=headed("Pila (perc)", "Fréza (perc)", "Lak (perc)")),
    "Racks": with_column("Racks", ["", *SMALL], rows=[ROWS[0], ["", "min", "min", "min"], *ROWS[1:]]),
    "Xyz": with_column("Xyz", SMALL, rows=headed("M1", "M2", "M3")),
    "Cut": with_column("Cut", SMALL),
    "column 3": with_column("", SMALL, 2),
    "Total": with_column("Total", [56, 70, 52, 61, 32]),
    "Celkem": with_column("Celkem", map(sum, TIMES), rows=CZECH),
    "Available from": with_column("Available from", ["2026-01-05"] * 5),
    "Release day": with_column("Release day", ["Mon", "Mon", "Tue", "Wed", "Tue"], 1),
    "Material in": with_column("Material in", ["08:00", "08:30", "09:15", "08:00", "10:00"], 1),
    "Unit": with_column("Unit", ["dny", "týdny", "dny", "dny", "dny"]),
    "Qty": with_column("Qty", SMALL, 0, headed("Cut $1", "Weld", "Paint")),
    "Setup": turned(with_column("Setup", SMALL, rows=[["Machine", *MACHINES], *ROWS[1:]])),
    "Menge": [
        ["Job", "Machine", "Time", "Menge"],
        *([job, *step, 5] for job, times in zip(JOBS, TIMES) for step in zip(MACHINES, times)),
    ],
}


@pytest.mark.parametrize("heading", DOUBTFUL_COLUMNS)
def test_a_column_with_a_sign_that_it_is_no_machine(settle, heading):
    settle(DOUBTFUL_COLUMNS[heading], heading)


def test_one_refusal_lists_every_doubtful_column_and_left_out_ones_stay_out(settle):
    rows = with_column("Slib", [480, 961, 722, 1440, 600], rows=CZECH)
    rows = with_column("Total", map(sum, TIMES), 6, with_column("Qty", SMALL, 1, rows))
    settle(with_column("Due", DUE, rows=rows), "--machines Pila,Fréza,Lakovna;")


@pytest.mark.parametrize(
    "footer",
    [
        [["Shift limit", 20, 30, 25]],
        [["Setup", 5, 5, 10]],
        [["Směna", 480, 455, 480]],
        [["Směna", 90, 120, 90]],
        [["Směna", 8, 8, 8]],
        [["Obsluha", 2, 1, 1]],
        [["Směna", 481, 455, 480], ["Rezerva", 301, 315, 290]],
        [[], ["Strop", 31, 33, 35]],
        [["Total", 100, 73, 90]],
        [["Total hours", 92, 66, 81]],
        [["Average", 20, 20, 19]],
        [["Max", 7, 26, 9]],
        [["Celkem", 100, 73, 97]],
        [["Nejvíce", 27, 26, 29]],
        [["", 20, 30, 25]],
        [["Temps disponible", 60, 45, 50]],
        [["Verfügbare Zeit", 60, 45, 50]],
        [["Target", 20, 20, 15]],
        [["Hours per week", 40, 38, 35]],
        [[], *([name, 3, 1, at] for at, name in enumerate(NAMES))],
    ],
    ids=range(20),
)
def test_a_last_row_with_a_sign_that_it_is_no_job(settle, read, footer):
    settle(CZECH + footer, footer[-1][0] or "no name")
    assert read(text(CZECH + footer), totals=False).jobs == 5 + sum(map(bool, footer))


def test_doubtful_rows_elsewhere(settle):
    settle([CZECH[0], ["Směna", 480, 455, 480], *CZECH[1:]], "Směna")
    settle([*CZECH[:3], ["Subtotal", 51, 21, 55], *CZECH[3:]], "Subtotal")


def test_keeping_a_doubtful_row_does_not_keep_a_true_total(read):
    assert read(text([*ROWS, ["Max", 7, 26, 9], ["Total", 100, 73, 97]]), totals=False).job_names[-1] == "Max"


@pytest.mark.parametrize("name", ["Total (France)", "Total Energies", "Mean", "Max", "Media Markt", "Summe"])
def test_a_job_that_is_only_named_like_a_summary_is_kept(read, name):
    found = read(text(ROWS).replace("D,23,20,18", f"{name},23,20,18"))
    assert (found.times.tolist(), found.job_names[3]) == (TIMES, name) and "kept: row 5" in found.account


def test_a_total_beside_a_job_that_is_named_like_one(read):
    rows = [*ROWS, ["Total", 100, 73, 97]]
    found = read(text(rows).replace("D,", "Total (France),"))
    assert found.times.tolist() == TIMES


def test_subtotals_that_add_up_are_left_out(read):
    rows = [*ROWS[:3], ["Subtotal", 51, 20, 55], *ROWS[3:], ["Subtotal", 49, 53, 42], ["Total", 100, 73, 97]]
    assert read(text(rows)).times.tolist() == TIMES


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (text(TIMES) + "\n90,140,75\n", "standing apart"),
        (text(TURNED), "either way round"),
        (text([["", *JOBS], *zip(["Soustruh", "Bruska", "Lis"], *TIMES)]), "either way round"),
        (text([["", *NAMES], *zip(["Soustruh", "Bruska", "Lis"], *TIMES)]), "either way round"),
    ],
    ids=range(4),
)
def test_a_doubtful_layout(read, content, cause):
    with pytest.raises(deplib.InputError, match=cause):
        read(content)
    options = {"totals": True} if cause == "standing apart" else {"rows": "machines"}
    assert read(content, **options).times.tolist() == TIMES


def test_units_along_the_top_are_a_sign_of_machines(settle):
    settle([["Machine", "Pila (min)", "Fréza (min)", "Lak (min)"], *CZECH[1:]], "either way round")


def test_a_first_row_that_may_be_the_size(settle):
    settle([[5, 3, 77], *TIMES], "may be the size")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (text(headed("Cut (units/hour)", "Sew (units/hour)", "Pack (units/hour)")), "rates"),
        ("Output in pieces per hour\n" + text(ROWS), "rates"),
        (text([ROWS[0], ["", "pcs/h", "pcs/h", "pcs/h"], *ROWS[1:]]), "rates"),
        (text(with_column("Unit", ["pcs/h"] * 5)), "rates"),
        ("Job,Machine,Rate\nA,Cut,3\nA,Weld,4\nB,Cut,2\nB,Weld,5\n", "rates"),
        (text(headed("Plan (days)", "Build (weeks)", "Test (days)")), "in weeks"),
        (text(headed("plan_days", "build_months", "test_days")), "in months"),
        ("Job,Plan,Build\nA,3 days,2 weeks\nB,5 days,1 week\n", "in weeks"),
        (text(headed("Cut (h)", "Cure (cycles)", "Pack (h)")), "Cure.* not known"),
        ("Times in minutes\n" + text(headed("Pila", "Fréza (dny)", "Lak")), "Fréza.* not known"),
        (text(headed("Pila (dny)", "Fréza (týdny)", "Lak (roky)")), "differ in unit"),
        (text(headed("Sägen (Takte)", "Fräsen (Zyklen)", "Bohren (Takte)")), "differ in unit"),
        (text([CZECH[0], ["", "dny", "týdny", "dny"], *CZECH[1:]]), "differ in unit"),
        (text(ROWS) + "Paint is in hours\n", "Paint.* unit of its own"),
        (text(with_column("Zrání", ["2 týdny"] * 5)), "'2 týdny' is not a number"),
        (text(with_column("Zrání", ["2d 4h"] * 5)), "'2d 4h' is not a number"),
        ("Job,Cut (mm:ss)\nA,5:33:00\nB,2:53:00\n", "write 0:01:30"),
        ("Job,Cut (h:mm)\nA,1.30\nB,2.45\n", "plain numbers"),
        (text(ROWS).replace("17", ""), "empty .B on Weld.*--skipped-as-zero"),
        ("Työ,Kone,Aika\nA,Saha,3\nA,Pora,4\nB,Saha,2\nC,Saha,5\nC,Pora,1\n", "missing .B on Pora"),
        ("Työ,Kone,Aika,Hinta\nA,Saha,3,7\nA,Pora,4,8\nB,Saha,2,9\nB,Pora,6,5\n", "names repeat"),
        (text(ROWS).replace("C,", "# C,"), "marked as a comment"),
        (text(ROWS + ROWS), "second table"),
        (text([*TIMES, [], *TIMES]), "row 11 may hold due dates"),
        (text([*ROWS, ["A job with a very long name", 5]]), "empty"),
        ("Throughput of each machine\n" + text(ROWS), "rates"),
        ("Sipariş,Kesim (dk:sn),Boya (dk:sn)\nA,1:30,2:10\nB,0:45,3:00\n", "Kesim.*mm:ss"),
        ("Job,Cut,Unit,Cure,Unit\nA,5,min,2,h\nB,7,min,3,h\n", "row 2: .*several units"),
    ],
    ids=range(28),
)
def test_what_would_give_a_wrong_result_is_refused(read, content, cause):
    with pytest.raises(deplib.InputError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("top", "seconds"),
    [
        ("Job,Cut (mm:ss),Dry (mm:ss)", [90, 4505]),
        ("Job,Cut (min),Dry (min)", [90, 4505]),
        ("Job,Cut [min:sec],Dry [m:ss]", [90, 4505]),
        ("Заказ,Резка (мм:сс),Сушка (мм:сс)", [90, 4505]),
        ("Times in minutes and seconds\nJob,Cut,Dry", [90, 4505]),
        ("Job,Cut,Dry\n,mm:ss,mm:ss", [90, 4505]),
        ("Job,Cut (mm:ss),Dry (h:mm)", [90, 270_300]),
        ("Times in hours and minutes\nJob,Cut,Dry", [5400, 270_300]),
        ("Job,Cut (hh:mm:ss),Dry (h)", [5400, 270_300]),
        ("Order,Zagen (u:mm),Drogen (u:mm)", [5400, 270_300]),
    ],
)
def test_the_heading_says_what_stands_before_the_colon(read, top, seconds):
    assert read(f"{top}\nA,1:30,75:05\nB,2:10,0:03\n").times[0].tolist() == seconds


def test_no_flag_is_offered_for_a_column_that_could_be_in_either_unit(read):
    with pytest.raises(deplib.InputError, match="Trays.*after all, put a unit in every heading"):
        read(text(with_column("Trays", SMALL, rows=headed("Mix (min)", "Prove (h)", "Bake (min)"))))


def test_an_empty_row_halfway_down_a_table_with_a_header_is_no_doubt(read):
    assert read(text([MACHINES, *TIMES[:2], [], *TIMES[2:4]])).times.tolist() == TIMES[:4]


def test_plain_numbers_beside_durations_are_not_taken_for_seconds(read):
    with pytest.raises(deplib.InputError, match="Weld.* is not known"):
        read("Job,Cut,Weld\nA,1:30,20\nB,0:45,35\n", machines="Cut,Weld")


@pytest.mark.parametrize("jobs", [JOBS, range(1, 6)])
def test_a_row_of_units_between_spaces_begins_under_the_first_machine(read, jobs):
    found = read(text([ROWS[0], ["", "h", "min", "min"], *zip(jobs, *TURNED)], "   "))
    assert found.times.tolist() == [[60 * a, b, c] for a, b, c in TIMES]


def test_units_in_wide_brackets(read):
    assert read(text(headed("切断（分）", "乾燥（時間）", "塗装（分）"))).times[0].tolist() == [27, 180, 26]


def test_milliseconds_and_weeks(read):
    found = read(text(headed("Load (ms)", "Run (s)", "Save (msec)")))
    assert found.times[0].tolist() == [27, 3000, 26] and "unit: milliseconds" in found.account
    assert "unit: weeks" in read(text(headed("Plan (weeks)", "Build (wk)", "Test (Wochen)"))).account


ORDINARY = [
    CZECH,
    [["品名", "切断", "溶接", "塗装"], *ROWS[1:]],
    [["Tilaus", "Kone 1", "Kone 2", "Kone 3"], *CZECH[1:]],
    [["Zakázka", "Pila", "Fréza", "Lakovna", "Balení", "Sklad"], *zip(NAMES, *TIMES)],
    headed("Cut (laser)", "Weld (manual)", "Paint (wet)"),
    headed("Pila (Anna)", "Fréza (Jiří)", "Lak (Petr)"),
    headed("Pila (dny)", "Fréza (dny)", "Lak (dny)"),
    headed("Cut/Saw", "Wash/Dry", "R/D"),
    headed("Cut (min/pc)", "Weld (min per piece)", "Paint (min/pc)"),
    headed("Crush ore", "Price tagging", "Apply tag"),
    headed("Total check", "Mix", "Pack"),
    headed("Mix", "Fill", "Media prep"),
    [["", "pila", "fréza", "lakovna"], *CZECH[1:]],
    headed("Cut pieces", "Assemble units", "Volume test"),
    headed("M1", "M2", "Pack"),
    headed("Cast", "Machine", "Polish"),
    with_column("Pec", [160, 144, 41, 96, 112], rows=CZECH),
    with_column("Pec", [320, 288, 81, 196, 225], 2, CZECH),
    with_column("Kiln", [480, 960, 720, 1440, 600]),
    with_column("Pec (min)", [480, 960, 720, 1440, 600], 2, headed("A (min)", "B (min)", "C (min)")),
    with_column("Pec", [30] * 5, rows=CZECH),
    with_column("Pack", [2] * 5),
    [*CZECH, ["Přívěs", 61, 75, 58]],
    [*ROWS, ["F", 27, 26, 29]],
    [*ROWS, ["F", 480, 455, 480]],
    ROWS[:1] + sorted(ROWS[1:], key=lambda row: row[1]),
]


@pytest.mark.parametrize("rows", ORDINARY, ids=range(len(ORDINARY)))
@pytest.mark.parametrize("title", ["", "Plan for the week\n", "Labour at 40 EUR/h\n"])
def test_an_ordinary_table_needs_no_flag(read, rows, title):
    assert read(title + text(rows, ";")).times.tolist() == [list(row[1:]) for row in rows[1:]]


def test_random_ordinary_tables_need_no_flag():
    random = np.random.default_rng(1)
    for _ in range(200):
        times = random.integers(1, 60, (random.integers(3, 6), 3)).tolist()
        assert (
            deplib.read([CZECH[0], *([name, *row] for name, row in zip(NAMES, times))]).times.tolist()
            == times
        )


def test_repeated_names_are_told_apart(read):
    found = read(text([*ROWS, ["A", 5, 9, 4], ["A (row 2)", 6, 8, 3]]))
    assert len(set(found.job_names)) == 7 and found.job_names[5] == "A (row 7)"
    assert "repeated names" in found.account
