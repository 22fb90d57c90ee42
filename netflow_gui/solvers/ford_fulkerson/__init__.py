"""Ford and Fulkerson's labelling method for maximal flow.

L. R. Ford, Jr. and D. R. Fulkerson, "A simple algorithm for finding maximal network flows and an
application to the Hitchcock problem", RAND (1955), sections 1-3.
"""

from netflow_gui.solvers.ford_fulkerson.matrix import residual_matrix
from netflow_gui.solvers.ford_fulkerson.narration import PSEUDOCODE, spell_label
from netflow_gui.solvers.ford_fulkerson.quiet import finish
from netflow_gui.solvers.ford_fulkerson.watched import watch
from netflow_gui.solvers.method import Method, Notation
from netflow_gui.solvers.reductions import plain_stage

METHOD = Method(
    name="ford-fulkerson",
    title="Ford-Fulkerson",
    problems=("max-flow",),
    pseudocode=PSEUDOCODE,
    prepare=lambda network: plain_stage(network, keep_two_way=True),
    watch=watch,
    finish=finish,
    starts_from=("start_flow",),
    notation=Notation(label="(amount, from)", spell_label=spell_label),
    tableau_title="Residual matrix",
    tableau=residual_matrix,
)
