"""How much Rivalmap accepts. Each limit is far above real use; beyond it, input is refused at once."""

from engine.errors import InputError

FILE_BYTES = 300_000_000
UNPACKED_BYTES = 500_000_000
NESTING = 32
POINTS = 200_000
COLUMNS = 200_001
MATRIX_CELLS = 25_000_000
ROAD_LINKS = 600_000


def require_at_most(limit: int, count: int, what: str, subject: str) -> None:
    if count > limit:
        raise InputError(f"{subject} has {count:,} {what}; the limit is {limit:,}.")
