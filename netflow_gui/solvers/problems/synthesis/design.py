"""A design: the capacity to build on each link, with the parts of its proof."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from netflow_gui.base.exact_array import ExactArray
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import Number, ratio
from netflow_gui.model.network import Network
from netflow_gui.solvers.problems.cut_tree.proof import Witness
from netflow_gui.solvers.problems.cut_tree.tree import CutTree


class PricedCut(NamedTuple):
    """A set of nodes, as a mask, with what one more unit across it would cost."""

    side: Array
    price: Number

    def requirement(self, network: Network) -> Number:
        """The greatest that crosses it."""
        needs = network.requirement_table
        across = needs.flow.numerators[self.side[needs.tail] != self.side[needs.head]]
        return ratio(int(across.max(initial=0)), needs.flow.scale)


@dataclass(frozen=True, eq=False)
class Design:
    """The capacities, with a cut tree that shows which requirements they meet."""

    capacities: ExactArray
    tree: CutTree
    """Of the network with these capacities."""
    witness: Witness
    cuts: Sequence[PricedCut] | None
    """The proof that nothing is cheaper, if there is one."""
