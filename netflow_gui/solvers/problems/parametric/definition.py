"""The problem of parametric maximum flow."""

from netflow_gui.model.schema import Feature
from netflow_gui.solvers.problems.definition import ProblemDefinition
from netflow_gui.solvers.problems.parametric.view import draw
from netflow_gui.solvers.problems.single_flow.definition import LIMITS, check_terminals

PARAMETRIC = ProblemDefinition(
    name="parametric",
    title="Parametric flow",
    task="Find the maximum flow as a function of ε.",
    uses=LIMITS | {Feature.TERMINALS, Feature.SLOPE, Feature.EPSILON},
    maximises_flow=True,
    validate=check_terminals,
    draw=draw,
    view_columns={"arc": ("Capacity at ε", "Flow")},
)
