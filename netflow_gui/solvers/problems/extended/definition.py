"""The problem `min-cost-extended`."""

from netflow_gui.model.schema import Feature
from netflow_gui.solvers.problems.definition import ProblemDefinition
from netflow_gui.solvers.problems.extended.linear_program import linear_program
from netflow_gui.solvers.problems.single_flow.definition import MIN_COST, check_two_way_costs

MIN_COST_EXTENDED = ProblemDefinition(
    name="min-cost-extended",
    title="Minimum cost, extended",
    task="Find the cheapest plan, counting gains, fixed costs, bundles and whole units.",
    uses=MIN_COST.uses | {Feature.GAIN, Feature.FIXED_COST, Feature.BUNDLES, Feature.WHOLE_UNITS},
    since=2,
    validate=check_two_way_costs,
    linear_program=linear_program,
)
