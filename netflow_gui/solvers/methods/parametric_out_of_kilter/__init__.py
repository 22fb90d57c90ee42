"""The maximum flow as a function of ε, when capacities are a + bε."""

from netflow_gui.solvers.methods.parametric_out_of_kilter.narration import PSEUDOCODE
from netflow_gui.solvers.methods.parametric_out_of_kilter.stepwise import run_stepwise
from netflow_gui.solvers.steps.method import HelpPage, Method

_GUIDE = HelpPage(
    "Run the out-of-kilter method on numbers a + bε, comparing them just beyond the present "
    "ε. The flow that it finds holds until some arc meets a bound. Go on to there, keep the "
    "flow and the prices, and bring the arcs into kilter again.",
    {
        "a + bε": "A capacity or a flow",
        "f(ε)": "The maximum flow",
        "π": "A node's price, which is 0 or 1 and marks the cut",
    },
    "R. E. Gomory and T. C. Hu, “An application of generalized linear programming to network "
    "flows”, Journal of the Society for Industrial and Applied Mathematics 10 (1962), "
    "section 4 and the appendix.",
)
METHOD = Method.with_view(
    "out-of-kilter", "Out-of-kilter", ("parametric",), PSEUDOCODE, run_stepwise, _GUIDE
)
