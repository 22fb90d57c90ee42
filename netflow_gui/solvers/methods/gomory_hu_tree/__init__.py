"""The maximum flows between all pairs of nodes, from n − 1 minimum cuts."""

from netflow_gui.solvers.methods.gomory_hu_tree.stepwise import PSEUDOCODE, run_stepwise
from netflow_gui.solvers.steps.method import HelpPage, Method

_GUIDE = HelpPage(
    "Begin with all nodes in one group. Part two nodes of a group by a minimum cut, with "
    "each branch of the tree so far condensed to a point, and join the halves by an edge of "
    "that capacity. After n − 1 cuts, any pair's maximum flow is the least edge on its path "
    "in the tree.",
    {
        "A link's number": "Its capacity, either way",
        "A tree edge's number": "The maximum flow between its ends",
    },
    "R. E. Gomory and T. C. Hu, “Multi-terminal network flows”, Journal of the Society for "
    "Industrial and Applied Mathematics 9 (1961).",
)
METHOD = Method.with_view("gomory-hu", "Gomory-Hu", ("cut-tree",), PSEUDOCODE, run_stepwise, _GUIDE)
