"""Ford and Fulkerson's method for the Hitchcock problem. As prices, π = −α and π = β."""

from netflow_gui.solvers.methods.ford_fulkerson.narration import spell_label
from netflow_gui.solvers.methods.hitchcock.batch import finish
from netflow_gui.solvers.methods.hitchcock.moves import first_duals
from netflow_gui.solvers.methods.hitchcock.narration import PSEUDOCODE, spell_price
from netflow_gui.solvers.methods.hitchcock.stepwise import watch
from netflow_gui.solvers.methods.hitchcock.tableau import tableau
from netflow_gui.solvers.steps.method import Guide, Method, Notation

_GUIDE = Guide(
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
METHOD = Method(
    name="hitchcock",
    title="Hitchcock",
    problems=("transportation",),
    pseudocode=PSEUDOCODE,
    prepare=first_duals,
    watch=watch,
    finish=finish,
    guide=_GUIDE,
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
