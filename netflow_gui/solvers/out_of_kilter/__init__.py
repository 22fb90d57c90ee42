"""Fulkerson's out-of-kilter method.

D. R. Fulkerson, "An out-of-kilter method for minimal-cost flow problems", Journal of the Society
for Industrial and Applied Mathematics 9 (1961), 18-27. Equation numbers are the paper's.
"""

from netflow_gui.solvers.method import Method, Notation
from netflow_gui.solvers.out_of_kilter.narration import PSEUDOCODE, spell_label
from netflow_gui.solvers.out_of_kilter.quiet import finish
from netflow_gui.solvers.out_of_kilter.watched import watch
from netflow_gui.solvers.reductions import balanced, circulation, plain_stage

METHOD = Method(
    name="out-of-kilter",
    title="Out-of-kilter",
    problems=("min-cost", "min-cost-max-flow", "max-flow", "transportation"),
    pseudocode=PSEUDOCODE,
    prepare=lambda network: circulation(balanced(plain_stage(network))),
    watch=watch,
    finish=finish,
    starts_from=("start_flow", "start_price"),
    notation=Notation(
        label="[from, amount]",
        spell_label=spell_label,
        price="π",
        reduced_cost="c̄",
        has_kilter_states=True,
        current_arc="current arc",
        decisive_arc="sets δ",
    ),
)
