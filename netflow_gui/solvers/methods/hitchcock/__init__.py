"""Ford and Fulkerson's method for the Hitchcock problem. As prices, π = −α and π = β."""

from functools import partial

from netflow_gui.solvers.methods.ford_fulkerson.narration import format_label
from netflow_gui.solvers.methods.hitchcock.batch import run_batch
from netflow_gui.solvers.methods.hitchcock.moves import first_duals
from netflow_gui.solvers.methods.hitchcock.narration import PSEUDOCODE, format_price
from netflow_gui.solvers.methods.hitchcock.stepwise import run_stepwise
from netflow_gui.solvers.methods.priced_table import TableNotation, priced_table
from netflow_gui.solvers.steps.method import HelpPage, Method, Notation

_GUIDE = HelpPage(
    "Give each row a number α and each column a number β, so that no cost is below their "
    "sum. Ship as much as possible on the cells where it equals their sum. When labelling is "
    "stuck, raise the labelled α and lower the labelled β until another cell opens. Once all "
    "is shipped, the cost equals the dual objective.",
    {
        "d": "A cell's cost",
        "α, β": "The duals of a row and of a column",
        "d − α − β": "The difference; a cell is admissible, and circled, if it is 0",
        "(3, A)": "A label: 3 more can reach this line, from A",
        "v, k": "The amount shipped along a chain; the change of the duals",
    },
    "L. R. Ford, Jr. and D. R. Fulkerson, “A simple algorithm for finding maximal network "
    "flows and an application to the Hitchcock problem”, RAND (1955), section 4.",
)
_TABLE = TableNotation(
    ("α", "(v, μ)"),
    ("β", "(w, λ)"),
    -1,
    format_label,
    "Cost in the corner, (d − α − β) in brackets, admissible cells circled.",
)
METHOD = Method(
    name="hitchcock",
    title="Hitchcock",
    problems=("transportation",),
    pseudocode=PSEUDOCODE,
    reduce=first_duals,
    run_stepwise=run_stepwise,
    run_batch=run_batch,
    guide=_GUIDE,
    notation=Notation(
        label="(amount, from)",
        format_label=format_label,
        price="α, β",
        format_price=format_price,
        decisive_arc="sets k",
        heavy="admissible",
    ),
    tableau=partial(priced_table, _TABLE),
)
