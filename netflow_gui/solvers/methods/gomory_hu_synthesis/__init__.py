"""The cheapest capacities that meet each flow requirement, one at a time."""

from netflow_gui.solvers.methods.gomory_hu_synthesis import dual, primal
from netflow_gui.solvers.steps.method import HelpPage, Method, Notation

_PRIMAL = HelpPage(
    "Start from a design that meets every requirement, and keep it so. Raise a variable that "
    "lowers the cost by ε. The greatest ε is set by a capacity that reaches 0, or by a "
    "requirement whose maximum flow f(ε) falls short; that cut then becomes a row, for "
    "the pivot.",
    {
        "y, s": "A link's capacity; the slack of a cut",
        "u": "What is taken off the starting design",
        "z": "The cost's negative",
        "f(ε), r": "A pair's maximum flow; its requirement",
    },
    "R. E. Gomory and T. C. Hu, “An application of generalized linear programming to network "
    "flows”, Journal of the Society for Industrial and Applied Mathematics 10 (1962), "
    "Algorithm II.",
)
_DUAL = HelpPage(
    "Every cut must have at least the capacity that is required across it. There are too "
    "many cuts to list, so start with none. Find the minimum cuts for the n − 1 requirements "
    "of a dominating tree, add those as rows, and pivot by the dual simplex method until no "
    "row is violated.",
    {
        "y": "A link's capacity",
        "s": "The slack of a cut; negative if the cut is violated",
        "z": "The cost's negative",
        "*": "The pivot",
    },
    "R. E. Gomory and T. C. Hu, “An application of generalized linear programming to network "
    "flows”, Journal of the Society for Industrial and Applied Mathematics 10 (1962), "
    "Algorithm I.",
)
DUAL = Method.with_view(
    dual.NAME, "Gomory-Hu I, dual", ("synthesis",), dual.PSEUDOCODE, dual.run_stepwise, _DUAL
)
PRIMAL = Method.with_view(
    primal.NAME,
    "Gomory-Hu II, primal",
    ("synthesis",),
    primal.PSEUDOCODE,
    primal.run_stepwise,
    _PRIMAL,
    Notation(plots_epsilon=True),
)
