import functools

import pytest
from helpers import SHARED, needs_reference_files

import deplib

TIMES = [[5, 7], [2, 9], [4, 0]]
MATRIX, PAIRS = "3 2\n5 2 4\n7 9 0\n", "3 2\n0 5 1 7\n0 2 1 9\n0 4 1 0\n"
TAILLARD = (
    "number of jobs, number of machines, seed and bounds :\n3 2 1 20 18\nprocessing times :\n5 2 4\n7 9 0\n"
)


@pytest.fixture
def read(read):
    return functools.partial(read, name="shop.txt")


@needs_reference_files
@pytest.mark.parametrize(
    ("name", "choice", "shape", "value"),
    [
        ("tai20_5.txt", None, (20, 5), 18286),
        ("tai20_5.txt", 10, (20, 5), 18637),
        ("tai50_10_0.fsp", None, (50, 10), 115230),
        ("VFR10_5_1_Gap.txt", None, (10, 5), 5259),
        ("car1.txt", None, (11, 5), 62872),
        ("hel2.txt", None, (20, 10), 2199),
        ("vrf_100_20_01.txt", None, (100, 20), 466661),
    ],
)
def test_published_files(read, name, choice, shape, value):
    instance = read((SHARED / "formats" / name).read_bytes(), instance=choice)
    assert (instance.times.shape, deplib.total_flow_time(instance, range(shape[0]))) == (shape, value)


@pytest.mark.parametrize(
    "text",
    [
        MATRIX,
        PAIRS,
        TAILLARD,
        "3 2\n5 7\n2 9\n4 0\n",
        "3 2\n1 5 2 7\n1 2 2 9\n1 4 2 0\n",
        "+++++\n\n instance toy1\n\n+++++\n A made-up 3x2 instance\n" + PAIRS + "+++++ EOF +++++\n",
        "instance toy1\n" + PAIRS,
        "Toy 3x2\n" + PAIRS,
        "5 7\n2 9\n4 0\n",
        "Cut Weld\n5 7\n2 9\n4 0\n",
    ],
)
def test_layouts(read, text):
    assert read(text).times.tolist() == TIMES


def test_an_instance_is_chosen_by_name_or_number(read):
    text = f"instance one\n{PAIRS}instance two\n{PAIRS.replace('5', '6')}"
    assert [read(text, instance=choice).times[0, 0] for choice in (None, 2, "two")] == [5, 6, 6]
    with pytest.raises(deplib.InputError, match="1 to 2"):
        read(text, instance=3)


def test_a_square_matrix_needs_a_flag_unless_it_is_taillards(read):
    body = "1 2 3\n4 5 6\n7 8 9\n"
    for size in ("3 3\n", "jobs machines\n3 3\n"):
        with pytest.raises(deplib.InputError, match="--rows jobs.*--rows machines"):
            read(size + body)
        assert [read(size + body, rows=rows).times[0, 1] for rows in ("jobs", "machines")] == [2, 4]
    assert read(TAILLARD[:-12].replace("3 2", "3 3") + body).times[0].tolist() == [1, 4, 7]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PAIRS.replace("0 2 1 9", "1 2 0 9"), "row 3, column 1.*job shop"),
        (
            "Nb of jobs, Nb of Machines\n2 3 1 1 9 9\nTimes\n1 2 3\n4 5 6\nMachines\n1 2 3\n3 2 1\n",
            "job shop",
        ),
        ("4 2\n5 7\n2 9\n4 3\n6 8\nMachines\n1 2\n2 1\n1 2\n2 1\n", "row 6.*job shop"),
        (MATRIX[:-3], "row 3, column 3"),
        (PAIRS[:-8], "row 4, column 1: the file ends"),
        ("6 3\n0 1 1 2 2 3\n0 4 1 5 2 6\n0 7 1 8 2 9\n", "3 of the 6 rows"),
        (TAILLARD + TAILLARD[:40], "row 6.*cut short"),
        (MATRIX + "1 1 1\n", "row 4"),
        (MATRIX.replace("9", "x"), "row 3, column 2"),
        (MATRIX.replace("9", "-9"), "row 3, column 2.*negative"),
        ("900000000 900000000\n1 2 3\n", "limits"),
    ],
)
def test_bad_files(read, text, cause):
    with pytest.raises(deplib.InputError, match=cause):
        read(text)
