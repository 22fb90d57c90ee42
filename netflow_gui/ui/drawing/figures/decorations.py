"""What the user has added to a drawing for the eye alone: colours, free texts and titles."""

from dataclasses import dataclass, field

import numpy as np

from netflow_gui.base.int_arrays import Array
from netflow_gui.model.network import Network
from netflow_gui.model.records import COLOURS, Annotation
from netflow_gui.model.tables import Colour

PALETTE: dict[int, str] = {
    Colour.BLUE: COLOURS[0],
    Colour.ORANGE: COLOURS[1],
    Colour.GREEN: COLOURS[2],
    Colour.PINK: COLOURS[3],
    Colour.GOLD: COLOURS[4],
    Colour.PURPLE: COLOURS[6],
}
"""Each theme adapts these as it does the commodities' colours."""


@dataclass(frozen=True, eq=False)
class Decorations:
    """The colours are by the user's rows, so they serve every topology of one network."""

    node_colours: Array = field(default_factory=lambda: np.zeros(0, np.int8))
    arc_colours: Array = field(default_factory=lambda: np.zeros(0, np.int8))
    annotations: tuple[Annotation, ...] = ()

    @classmethod
    def of(cls, network: Network) -> "Decorations":
        return cls(network.node_table.colour, network.arc_table.colour, network.extras.annotations)


def colours_at(colours: Array, origins: Array) -> Array:
    """The colour of each drawn item. What a method has added has the origin -1, and no colour."""
    if not colours.any():
        return np.zeros(len(origins), np.int8)
    return np.append(colours, 0)[origins]
