"""Ford and Fulkerson's labelling method for maximum flow."""

from netflow_gui.solvers.methods.ford_fulkerson.batch import run_batch
from netflow_gui.solvers.methods.ford_fulkerson.narration import PSEUDOCODE, format_label
from netflow_gui.solvers.methods.ford_fulkerson.stepwise import run_stepwise
from netflow_gui.solvers.methods.ford_fulkerson.tableau import residual_matrix
from netflow_gui.solvers.reduction.reductions import reduce_to_directed
from netflow_gui.solvers.steps.method import HelpPage, Method, Notation

_GUIDE = HelpPage(
    "Label the nodes that more flow can reach from the sources: forward along arcs with "
    "room, and backward along arcs with flow. If a sink gets a label, send what the path "
    "allows and begin again. If none does, the labelled nodes are one side of a full cut, so "
    "no flow can be greater.",
    {
        "3 / 5": "An arc's flow and its capacity",
        "(3, A)": "A label: 3 more can reach this node, from A",
        "v": "The amount sent along a path",
        "Residual matrix": "What more can go from the row's node to the column's",
    },
    "L. R. Ford, Jr. and D. R. Fulkerson, “A simple algorithm for finding maximal network "
    "flows and an application to the Hitchcock problem”, RAND (1955), sections 1-3.",
)
METHOD = Method(
    name="ford-fulkerson",
    title="Ford-Fulkerson",
    problems=("max-flow",),
    pseudocode=PSEUDOCODE,
    reduce=lambda network: reduce_to_directed(network, keep_two_way=True),
    run_stepwise=run_stepwise,
    run_batch=run_batch,
    starts_from=("start_flow",),
    guide=_GUIDE,
    notation=Notation(label="(amount, from)", format_label=format_label),
    tableau_title="Residual matrix",
    tableau=residual_matrix,
)
