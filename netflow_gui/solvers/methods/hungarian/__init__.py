"""The Hungarian method for the assignment problem, on the matrix."""

from netflow_gui.solvers.methods.hungarian.matrix import as_assignment, reduce_to_assignment
from netflow_gui.solvers.methods.hungarian.stepwise import PSEUDOCODE, run_stepwise
from netflow_gui.solvers.methods.hungarian.tableau import tableau
from netflow_gui.solvers.steps.method import HelpPage, Method, Notation, without_steps

_GUIDE = HelpPage(
    "Taking the same amount from a whole row or column does not change which assignment is best. "
    "Take each row's least entry from it, and then each column's. If the zeros hold a full "
    "assignment, it is optimal. Otherwise cover them with the fewest lines, take the least "
    "uncovered entry from all that are uncovered, add it where two lines cross, and try again.",
    {
        "An entry": "The cost, less what has been taken from its row and its column",
        "Taken": "What has been taken from a row or a column so far",
        "k": "The least entry that no line covers",
        "Dual objective": "All that has been taken; no assignment costs less",
    },
    "H. W. Kuhn, “The Hungarian method for the assignment problem”, Naval Research Logistics "
    "Quarterly 2 (1955).",
)
METHOD = Method(
    name="hungarian",
    title="Hungarian",
    problems=("transportation",),
    pseudocode=PSEUDOCODE,
    reduce=reduce_to_assignment,
    run_stepwise=run_stepwise,
    run_batch=without_steps(run_stepwise),
    guide=_GUIDE,
    notation=Notation(heavy="zero", decisive_arc="sets k", shade=""),
    tableau=tableau,
    as_exercise=as_assignment,
)
