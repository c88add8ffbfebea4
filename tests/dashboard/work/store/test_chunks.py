import random

import pytest

from dashboard.work.store import chunks
from dashboard.work.store.chunks import Chunk
from dashboard.work.store.database import database

NOISE = random.Random(1).randbytes(50_000)


@pytest.mark.parametrize(
    ("data", "shrinks"),
    [(b"12.5," * 10_000, True), (NOISE, False), (NOISE[:4000] + bytes(46_000), False)],
    ids=["regular", "noise", "judged by its start"],
)
@pytest.mark.usefixtures("home")
def test_data_come_back_whole_whether_or_not_they_are_worth_compressing(data, shrinks):
    with database().transaction() as connection:
        chunks.write(connection, chunk := Chunk(lambda: data))
        assert chunks.read(connection, chunk.digest) == {chunk.digest: data}
        ((stored,),) = connection.execute("SELECT length(data) FROM chunks")
    assert (stored < len(data)) == shrinks
