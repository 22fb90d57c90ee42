"""How much a file may hold. All of these lie far above real use."""

from netflow_gui.model.errors import InputError

MOST_NODES = MOST_ARCS = 5_000_000
MOST_BYTES = 1_000_000_000
MOST_UNPACKED_BYTES = 500_000_000
MOST_COLUMNS = 5_000
MOST_CELLS = 60_000_000
DEEPEST = 100


def check_count(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"{count:,} {what} are over the limit of {most:,}.")
