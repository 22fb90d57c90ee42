"""Jewell's primal-dual method for many commodities."""

from dataclasses import replace

from netflow_gui.base.errors import InputError
from netflow_gui.model.network import Network
from netflow_gui.solvers.methods.jewell.narration import PSEUDOCODE
from netflow_gui.solvers.methods.jewell.stepwise import NAME, run_stepwise
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.reduction.reductions import scale_to_integers
from netflow_gui.solvers.steps.method import HelpPage, Method

_PROBLEMS = ("multi-commodity", "multi-commodity-max")
_MAX_BRANCHES = 200_000
_GUIDE = HelpPage(
    "Each commodity has its own layer of the network, and the layers share the arcs' "
    "capacities. Send flow only on branches that are cheapest at the present potentials: "
    "directly in one layer, or by trading shared capacity between layers. When no more fits, "
    "move the potentials and the prices of the full capacities until a branch changes "
    "its state.",
    {
        "V": "A node's potential in one layer",
        "U": "The price of a shared capacity, or below 0 of a lower bound; coupled while U ≠ 0",
        "(A / 3 / +)": "A label: 3 can come from A, along a branch (+) or against its flow (−)",
        "shortfall": "What an arc lacks of its lower bound, or a limit with U > 0 of being full",
        "active": "The cost, with U, equals the fall in potential, so the flow may change",
        "inactive, overactive": (
            "It is greater, and the branch stays empty; less, and it stays full"
        ),
        "V₀, feeder": (
            "The common source's potential; a branch from it to a supply, or from a demand to "
            "the sink. Show > “Layers and feeders” draws them"
        ),
        "break-down, easing-off": "An inactive branch turns active; an overactive one does",
        "δ": "The amount on a chain or loop of an exchange",
        "σ, θ": "The rates at which the potentials move; how far they move",
    },
    "W. S. Jewell, “A primal-dual multi-commodity flow algorithm”, report ORC 66-24, "
    "University of California (1966).",
)


def _reduce(network: Network) -> ReducedNetwork:
    if network.whole_units:
        raise InputError(
            "Jewell's method cannot keep to whole units. Solve with the automatic method, or allow "
            "fractions."
        )
    if (size := len(network.extras.commodities) * len(network.arc_table)) > _MAX_BRANCHES:
        raise InputError(
            f"Jewell's method copies every arc for every commodity. That makes {size:,} branches "
            f"here, and it takes {_MAX_BRANCHES:,}. Solve with the automatic method."
        )
    return scale_to_integers(network)


METHOD = replace(
    Method.with_view(NAME, "Jewell", _PROBLEMS, PSEUDOCODE, run_stepwise, _GUIDE), reduce=_reduce
)
