"""The errors that a user can cause."""

from collections.abc import Iterable


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the place.

    `nodes` and `arcs` are the indices of the items concerned, for a view to select.
    """

    def __init__(self, message: str, *, nodes: Iterable[int] = (), arcs: Iterable[int] = ()):
        super().__init__(message)
        self.nodes = tuple(int(node) for node in nodes)
        self.arcs = tuple(int(arc) for arc in arcs)

    def at(self, place: str) -> "InputError":
        """The same error with its place in front."""
        return InputError(f"{place}: {self}", nodes=self.nodes, arcs=self.arcs)
