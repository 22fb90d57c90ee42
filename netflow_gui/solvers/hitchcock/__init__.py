"""Ford and Fulkerson's primal-dual method for the Hitchcock transportation problem.

L. R. Ford, Jr. and D. R. Fulkerson, "A simple algorithm for finding maximal network flows and an
application to the Hitchcock problem", RAND (1955), section 4. As prices, π = −α and π = β.
"""

from netflow_gui.solvers.ford_fulkerson.narration import spell_label
from netflow_gui.solvers.hitchcock.moves import first_duals
from netflow_gui.solvers.hitchcock.narration import PSEUDOCODE, spell_price
from netflow_gui.solvers.hitchcock.quiet import finish
from netflow_gui.solvers.hitchcock.tableau import tableau
from netflow_gui.solvers.hitchcock.watched import watch
from netflow_gui.solvers.method import Method, Notation

METHOD = Method(
    name="hitchcock",
    title="Hitchcock",
    problems=("transportation",),
    pseudocode=PSEUDOCODE,
    prepare=first_duals,
    watch=watch,
    finish=finish,
    notation=Notation(
        label="(amount, from)",
        spell_label=spell_label,
        price="α, β",
        spell_price=spell_price,
        decisive_arc="sets k",
        heavy="admissible",
    ),
    tableau=tableau,
)
