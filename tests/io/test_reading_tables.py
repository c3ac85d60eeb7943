import contextlib
import csv
import datetime
import io
from decimal import Decimal, localcontext

import numpy as np
import openpyxl
import pandas as pd
import pytest

import deplib

CLEAN = "Job,Cut,Weld,Paint\nCafé,2.5,3,12\nGate,3,6.5,4\nRail,5,8,3.5\n"
TIMES = [[2.5, 3, 12], [3, 6.5, 4], [5, 8, 3.5]]
NAMED = TIMES, ("Café", "Gate", "Rail"), ("Cut", "Weld", "Paint")
BARE = "2.5,3,12\n3,6.5,4\n5,8,3.5\n"


def as_read(instance):
    return instance.times.tolist(), instance.job_names, instance.machine_names


def workbook(*sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Week {number}") if number else book.active
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


SAVED = {
    **{
        code: CLEAN.encode(code)
        for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "decomposed accent": CLEAN.replace("é", "e\u0301"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned": CLEAN.replace(",", "   "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": CLEAN.replace("2.5", '"2,5"').replace("6.5", '"6,5"').replace("3.5", '"3,5"'),
    "sep hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "title": "Plan for week 12, draft\nJobs:,3\n\n" + CLEAN,
    "padded title": "Plan,,,\n,,,\n" + CLEAN + ",,,\n",
    "footer": CLEAN + "\nPrinted on Monday\n",
    "empty rows": CLEAN.replace("\n", "\n\n"),
    "stray spaces": CLEAN.replace(",", " ,\xa0"),
    "margins": "".join(f",,{line},\n" for line in CLEAN.splitlines()),
    "units row": CLEAN.replace("Paint\n", "Paint\n,min,min,min\n"),
    "no units": CLEAN.replace("Paint\n", "Paint\n,,,-\n"),
    "no corner": CLEAN.replace("Job,", ""),
    "totals": "Job,Cut,Weld,Paint,Total\nCafé,2.5,3,12,17.5\nGate,3,6.5,4,13.5\nRail,5,8,3.5,16.5\n"
    "Sum,10.5,17.5,19.5,47.5",
    "unnamed total": CLEAN + ",10.5,17.5,19.5\n",
    "numbers and names": "No.,Job,Cut,Weld,Paint,Notes\n7,Café,2.5,3,12,rush\n9,Gate,3,6.5,4\n4,Rail,5,8,3.5\n",
    "transposed": "Machine,Café,Gate,Rail\nCut,2.5,3,5\nWeld,3,6.5,8\nPaint,12,4,3.5\n",
    "xlsx": workbook(
        [["Read me"]],
        [["Plan"], [], [None, "Job", *NAMED[2]], *([None, n, *t] for n, t in zip(NAMED[1], TIMES))],
    ),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_reads_like_the_clean_one(read, form):
    assert as_read(read(SAVED[form])) == NAMED


@pytest.mark.parametrize(
    "content",
    [
        BARE,
        "My jobs\n" + BARE,
        "A,2.5,3,12\nB,3,6.5,4\n12,5,8,3.5\n",
        "Cut,Weld,Paint\n" + BARE,
        "Job,1,2,3\n1,2.5,3,12\n2,3,6.5,4\n3,5,8,3.5\n",
        ",0,1,2\n0,2.5,3,12\n1,3,6.5,4\n2,5,8,3.5\n",
        "J1,J2,J3\n2.5,3,5\n3,6.5,8\n12,4,3.5\n",
        "M1,2.5,3,5\nM2,3,6.5,8\nM3,12,4,3.5\n",
        "Machine,M1,M2,M3\nJ1,2.5,3,12\nJ2,3,6.5,4\nJ3,5,8,3.5\n",
    ],
)
def test_names_numbers_and_totals_are_never_times(read, content):
    assert read(content).times.tolist() == TIMES


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("Заказ;Резка;Сварка\nВорота;1;2\nСкамья;3;4\n", "Windows-1251"),
        ("Zakázka;Fréza;Balení\nŽidle;1;2\nŽebřík;3;4\n", "Windows-1250"),
        ("製品;切断;溶接\n門;1;2\n手すり;3;4\n", "cp932"),
        ("Job;Cut;Weld\nCafé;1;2\nGate;3;4\n", "UTF-16"),
    ],
    ids=range(4),
)
def test_the_account_names_an_encoding_other_than_utf_8(read, content, encoding):
    found, clean = read(content.encode(encoding)), read(content)
    assert as_read(found) == as_read(clean)
    assert "encoding: " in found.account and "encoding" not in clean.account + read(BARE).account


def test_an_encoding_that_is_given_is_used(read):
    assert read(CLEAN.encode("mac-roman"), encoding="mac-roman").job_names[0] == "Café"
    with pytest.raises(deplib.InputError, match="not utf-8 text"):
        read(CLEAN.encode("mac-roman"), encoding="utf-8")


def test_a_long_count_in_the_first_column_is_job_numbers(read):
    instance = read("".join(f"{number},{number * 7 % 5},{number % 4 + 6}\n" for number in range(101, 107)))
    assert (instance.machines, instance.job_names[0]) == (2, "101") and "names: column 1" in instance.account


@pytest.mark.parametrize(
    ("content", "flag", "options", "times"),
    [
        ("1,5\n2,9\n3,7\n", "--no-names", {"names": False}, [[1, 5], [2, 9], [3, 7]]),
        ("1,5\n2,9\n3,7\n", "--names", {"names": True}, [[5], [9], [7]]),
        ("4711,5\n4800,9\n5120,7\n", "--names", {"names": True}, [[5], [9], [7]]),
        ("1,2,3,4\n9,5,7,7\n", "--header", {"header": True}, [[9, 5, 7, 7]]),
        ("A;1.200;3\n", "--decimal", {"decimal": ","}, [[1200, 3]]),
        ('A,"1,200",3\n', "--decimal", {"decimal": "."}, [[1200, 3]]),
        ("A,1,5,2\nB,2,2,7\nRazem,3,7,9\n", "--totals", {"totals": True}, [[1, 5, 2], [2, 2, 7]]),
        (BARE + "10.5,17.5,19.5\n", "--totals", {"totals": True}, TIMES),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(read, content, flag, options, times):
    with pytest.raises(deplib.InputError, match=flag):
        read(content)
    assert read(content, **options).times.tolist() == times


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("6.5", ""), "row 3, column 3: the cell is empty"),
        (CLEAN.replace("6.5", "-1"), "row 3, column 3: '-1' is negative"),
        (CLEAN.replace("6.5", "soon"), "row 3, column 3: 'soon' is not a number"),
        (CLEAN.replace("2.5,3,12", "x,y,z"), "row 2, column 2"),
        (CLEAN.replace("2.5,3,12", ",,"), "row 2, column 2"),
        (CLEAN.replace("6.5", "6,5"), "row 3, column 5: the row is longer"),
        (CLEAN.replace("6.5", "1:30"), "row 2, column 3: '3' has no unit"),
        (CLEAN[:-5], "row 4, column 4"),
        (CLEAN[:-11], "row 4, column 2"),
        (CLEAN[:-4] + '"3', "row 4, column 4: a quote"),
        (BARE.replace("2.5", "x"), "row 1, column 1"),
        (BARE.replace(",3,", ",x,"), "row 1, column 2"),
        (BARE.replace(",3,12", ",x,y"), "row 1, column 2"),
        (BARE.replace(",12", ""), "row 1, column 3"),
        ("Cut,Weld\n5 min,3\n4 min,7\n", "column 2 .* no unit"),
        ("Job,Machine,X,Y\nA,1,5,3\nA,2,6,3\nB,1,5,4\n", "column 2 .* lists machines"),
        (workbook([["A", 1, datetime.date(2026, 1, 5)], ["B", 2, 3]]), "row 1, column 3"),
        (SAVED["xlsx"][:-200], "cut short"),
        (b"\xd0\xcf\x11\xe0....", "password"),
        ("", "empty"),
        ("Job,Cut\n", "no times"),
        ("5,7\n" * 30_000, "limits"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_file_is_refused_with_its_place(read, content, cause):
    with pytest.raises(deplib.InputError, match=f"jobs.csv: .*{cause}"):
        read(content)


def test_durations_are_read_as_seconds(read):
    cells = [datetime.time(1, 30), datetime.timedelta(hours=26), datetime.datetime(1900, 1, 1, 2), 0]
    for content in (workbook([["A", *cells]]), "A,1:30,26:00:00,1 day 2:00:00,0"):
        assert read(content).times.tolist() == [[5400, 93600, 93600, 0]]


def test_the_callers_decimal_precision_changes_no_time(read):
    with localcontext(prec=3):
        found = read("A,7:41:13,1234.5 min\n")
    assert found.times.tolist() == [[27673, 74070]]


def test_a_sheet_can_be_chosen(read):
    content = workbook([[4, 5, 7]], [[8, 6, 1]])
    assert [read(content, sheet=sheet).times[0, 0] for sheet in (None, 2, "Week 1")] == [4, 8, 8]
    with pytest.raises(deplib.InputError, match="Week 1"):
        read(content, sheet="Week 9")


@pytest.mark.filterwarnings("error")
def test_tables_in_memory():
    frame = pd.read_csv(io.StringIO(CLEAN))
    indexed = frame.set_index("Job")
    assert as_read(deplib.read(frame)) == as_read(deplib.read(indexed)) == NAMED
    assert as_read(deplib.read(indexed.T, rows="machines")) == NAMED
    numbered = pd.DataFrame(TIMES, columns=[1, 2, 3])
    for table in (TIMES, np.array(TIMES), np.array(TIMES, np.float32), pd.DataFrame(TIMES), numbered):
        assert deplib.read(table).times.tolist() == TIMES
    assert deplib.read(indexed * pd.Timedelta(minutes=1)).times[0, 0] == 150
    with pytest.raises(deplib.InputError, match="row 3, column 3"):
        deplib.read(frame.replace(6.5, np.nan))
    with pytest.raises(deplib.InputError, match="3,000 jobs x 1,000 machines"):
        deplib.read(np.broadcast_to(1, (3000, 1000)))
    with pytest.raises(deplib.InputError, match="'True' is not a number"):
        deplib.read([[1, 5], [7, True]])


@pytest.mark.parametrize("seed", range(150))
def test_what_is_written_reads_back(read, seed):
    random = np.random.default_rng(seed)
    jobs, machines, places = random.integers(1, 12), random.integers(1, 7), int(random.integers(3))
    times = [
        [Decimal(int(t)).scaleb(-places) for t in row] for row in random.integers(0, 5000, (jobs, machines))
    ]
    pieces = ["Zoë", "a,b", "c;d", '5" pipe', "=1+1", "$5", "x 2", "-", "|"]
    names = tuple(" ".join(random.choice(pieces, 2)) + f" k{job}" for job in range(jobs))
    delimiter, mark = [(",", "."), (";", ","), ("\t", "."), ("\t", ",")][seed % 4]
    header = ["Job", *(f"Step {letter}" for letter in "abcdefg"[:machines])]
    text = io.StringIO()
    rows = [[name, *(str(time).replace(".", mark) for time in row)] for name, row in zip(names, times)]
    csv.writer(text, delimiter=delimiter).writerows([header, *rows])
    found = read(text.getvalue().encode(["utf-8", "utf-16", "utf-8-sig"][seed % 3]))
    assert as_read(found) == ([[float(time) for time in row] for row in times], names, tuple(header[1:]))


SAMPLES = [
    CLEAN.encode(),
    BARE.encode(),
    b"3 2\n0 5 1 7\n0 2 1 9\n0 4 1 4\n",
    b"3 2\n5 2 4\n7 9 4\n",
    b"A;1:30\nB;0:05\n",
]


@pytest.mark.parametrize(
    "sample", [*SAMPLES, SAVED["totals"].encode(), SAVED["utf-16"], SAVED["xlsx"]], ids=range(8)
)
def test_damaged_bytes_give_a_result_or_our_own_error(read, sample):
    random, outcomes = np.random.default_rng(len(sample)), []
    for _ in range(400):
        content = bytearray(sample)
        for _ in range(random.integers(1, 5)):
            at = random.integers(len(content) + 1)
            noise = (
                random.bytes(1)
                if random.random() < 0.3
                else bytes(random.choice(list(b'019,;.:"e- \n'), 2).tolist())
            )
            content[at : at + random.choice([0, 1, 3, 20])] = noise[: random.integers(3)]
        with contextlib.suppress(deplib.InputError):
            outcomes.append(read(bytes(content), name="jobs.txt").times.min() >= 0)
    assert all(outcomes) and 0 < len(outcomes) < 400
