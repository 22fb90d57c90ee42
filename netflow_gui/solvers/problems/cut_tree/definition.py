"""The problem of the cut tree."""

from netflow_gui.model.schema import Feature
from netflow_gui.solvers.problems.cut_tree.view import draw
from netflow_gui.solvers.problems.definition import ProblemDefinition

CUT_TREE = ProblemDefinition(
    name="cut-tree",
    title="Cut tree",
    task="Find a tree that gives the maximum flow between every pair of nodes.",
    uses=frozenset({Feature.UPPER}),
    has_links=True,
    draw=draw,
)
