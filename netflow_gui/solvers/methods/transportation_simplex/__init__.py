"""The transportation simplex method (MODI), on the tableau. As prices, π = −u and π = v."""

from functools import partial

from netflow_gui.solvers.methods.cost_matrix import reduce_to_table
from netflow_gui.solvers.methods.transportation_simplex.narration import PSEUDOCODE
from netflow_gui.solvers.methods.transportation_simplex.starts import NORTH_WEST, RULES
from netflow_gui.solvers.methods.transportation_simplex.stepwise import run_stepwise
from netflow_gui.solvers.methods.transportation_simplex.tableau import tableau
from netflow_gui.solvers.steps.method import HelpPage, Method, Notation, without_steps

_GUIDE = HelpPage(
    "Make a first plan that uses m + n − 1 basic cells. Find a number u for each row and v for "
    "each column, so that u + v is the cost of every basic cell. If another cell costs less than "
    "its u + v, shift as much as possible round the loop that it makes with the basic cells, and "
    "repeat. The method is also called MODI, or the stepping-stone method.",
    {
        "u, v": "The duals of a row and of a column",
        "(c − u − v)": "A cell's reduced cost: what one more unit there adds to the total",
        "+, −, θ": "The cells of the loop that gain and lose, and the amount shifted",
        "Penalty": "In Vogel's start, the gap between the two least costs of a row or column",
        "M": "A cost greater than any other, for what is put on a forbidden or full route",
    },
    "G. B. Dantzig, “Application of the simplex method to a transportation problem” (1951); "
    "N. V. Reinfeld and W. R. Vogel, Mathematical Programming (1958).",
)


def _with_rule(rule: str) -> Method:
    run = partial(run_stepwise, rule)
    return Method(
        name="transportation-simplex",
        title="Transportation simplex",
        problems=("transportation",),
        pseudocode=PSEUDOCODE,
        reduce=partial(reduce_to_table, method="transportation simplex"),
        run_stepwise=run,
        run_batch=without_steps(run),
        guide=_GUIDE,
        notation=Notation(
            heavy="basic", at_upper="full", current_arc="enters", decisive_arc="leaves", shade=""
        ),
        rules=RULES,
        rule_title="First plan",
        with_rule=_with_rule,
        tableau=tableau,
    )


METHOD = _with_rule(NORTH_WEST)
