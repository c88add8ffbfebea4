import io

import pytest
from openpyxl import Workbook

from engine import InputError
from engine.formats.files import File
from engine.formats.importing.sources import read_table
from engine.formats.importing.visits import read_visits
from tests.markets import scenario

TOWN = scenario(
    clients=[{"id": "1"}, {"id": "Süd"}],
    sites=[{"id": "Plot"}, {"id": "A", "status": "existing"}],
    rivals=[{"id": "B"}, {"id": "Shut", "attractiveness": 0}],
    distances=[[1, 1], [1, 2]],
    rival_distances=[[3, None], [1, 1]],
)
COUNTS = [[2, 1], [1, 0], [0, 0]]


def read(content, decimal=None, **chosen):
    data = content.encode() if isinstance(content, str) else content
    return read_visits(read_table(File("v.csv", data), "visits"), TOWN, chosen, decimal)


@pytest.mark.parametrize(
    "content",
    [
        "client,store,count\n1,A,2\n1,B,1\nSüd,A,1\nSüd,B,0\n",
        "Our survey\n\nVisits;Store;Day;Customer\n1,5;A;Mon;1\n0,5;A;Tue;1\n1;B;Mon;1\n1;A;Mon;Süd\n",
        "Markt,Ort,Besuche\nA,1,2\nB,1,1\nA,Süd,1\n",
        "client,store\n1,A\n1,A\n1,B\nSüd,A\n",
        "client,A,B\n1,2,1\nSüd,1,\n",
        ",1,Süd\nA,2,1\nB,1,0\n",
    ],
)
def test_each_layout_gives_the_same_counts(content):
    visits = read(content)
    assert (visits.counts.tolist(), visits.asked.tolist()) == (COUNTS, [True, True, False])


def test_a_workbooks_numbers_match_ids():
    book, data = Workbook(), io.BytesIO()
    for row in (("client", "store", "trips"), (1, "A", 2), (1, "B", 1), ("Süd", "A", 1)):
        book.active.append(row)
    book.save(data)
    assert read(data.getvalue()).counts.tolist() == COUNTS


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("9,A,1", ", column client: there is no client “9”"),
        ("1,Z,1", ", column store: there is no store “Z”. The stores are A, B"),
        ("1,Plot,1", ", column store: “Plot” is a site where no store stands"),
        ("1,B,-2", ", column count: the count is negative"),
        ("1,B,", ", column count: it is blank"),
        ("1,B,many", ", column count: “many” is not"),
        ("Süd,B,1", ", column count: client Süd visits B, which .* unreachable"),
        ("1,Shut,1", ", column count: Shut has visits, but its attractiveness is 0"),
        ("1,B,1,7", ": it has 4 values"),
        ('1,B,"1,200"', ", column count: “1,200” could be"),
    ],
)
def test_a_bad_row_is_named(row, cause):
    with pytest.raises(InputError, match=f"v.csv, row 3{cause}"):
        read(f"client,store,count\n1,A,2\n{row}\n")


def test_what_is_unclear_is_asked():
    trips = "client,store,age\n1,A,30\n1,A,41\n1,B,25\nSüd,A,60\n"
    with pytest.raises(InputError, match="clearly the count"):
        read(trips)
    assert read(trips, count=None).counts.tolist() == COUNTS
    assert read(trips, count="Age").counts[0, 0] == 71
    with pytest.raises(InputError, match="clearly the count"):  # each pair once: the counts were probably lost
        read("client,store\n1,A\n1,B\nSüd,A\n")
    with pytest.raises(InputError, match="no header"):
        read("1,A,2\n1,B,1\nSüd,A,1\n")
