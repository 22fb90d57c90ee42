"""All that the import dialog shows of one reading, worked out in the background."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor
from netflow_gui.formats.common.import_options import ANSWERS, AmbiguousInput, Reading
from netflow_gui.formats.tables.bad_cells import BadCell, BadCellsError
from netflow_gui.formats.tables.ranges import RANGE_ROLES, RoleRange
from netflow_gui.formats.tables.reader import summary
from netflow_gui.formats.tables.sheet import Sheet
from netflow_gui.layout.arrange import arrange, is_crowded, spread_out, with_positions
from netflow_gui.model.network import Network
from netflow_gui.ui.files.importing.blocks import Block, blocks_of, with_graph_sheets
from netflow_gui.ui.files.importing.reading import ReadAttempt

_MAX_DRAWN_NODES, _MAX_DRAWN_ARCS = 300, 2_000


@dataclass(frozen=True)
class Preview:
    """An attempt to read a file, with its sheets, their blocks and what came of them."""

    attempt: ReadAttempt
    sheets: Sequence[Sheet]
    blocks: Sequence[Block]
    summary: str = ""
    drawn: Network | None = None
    """The network with positions, unless it is too large for a small drawing."""

    @classmethod
    def of(cls, attempt: ReadAttempt, monitor: Monitor) -> "Preview":
        if attempt.layout is None:
            sheets, blocks = attempt.sheets, _given_blocks(attempt)
        else:
            layout = with_graph_sheets(attempt.layout)
            sheets, blocks = layout.sheets, blocks_of(layout)
        if (network := attempt.network) is None:
            return cls(attempt, sheets, blocks)
        nodes, arcs = len(network.node_table), len(network.arc_table)
        is_small = 0 < nodes <= _MAX_DRAWN_NODES and arcs <= _MAX_DRAWN_ARCS
        drawn = with_positions(network, monitor) if is_small else None
        if drawn is not None and is_crowded(drawn):
            drawn = arrange(drawn, spread_out, monitor)
        return cls(attempt, sheets, blocks, summary(network), drawn)

    @property
    def is_graph(self) -> bool:
        return self.attempt.layout is not None and self.attempt.layout.is_graph

    @property
    def bad_cells(self) -> Sequence[BadCell]:
        """The faults of a graph file are known by their lines, and have no cells."""
        error = self.attempt.error
        return error.cells if isinstance(error, BadCellsError) and not self.is_graph else ()

    @property
    def readings(self) -> Sequence[Reading]:
        """The answers to the question that the file raises, if they can be listed."""
        error, options = self.attempt.error, self.attempt.source.options
        if not isinstance(error, AmbiguousInput):
            return ()
        return error.readings or [
            Reading(f"Read as {meaning}", options.replace(**{error.choice: answer}))
            for answer, meaning in ANSWERS.get(error.choice, {}).items()
        ]


def _given_blocks(attempt: ReadAttempt) -> list[Block]:
    """The user's ranges stay in view while they do not yet make a network."""
    blocks = []
    for text in attempt.source.options.ranges:
        with suppress(InputError):
            role, cells = RoleRange.parse(text)
            blocks.append(Block(role, RANGE_ROLES[role], cells))
    return blocks
