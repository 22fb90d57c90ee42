"""Fulkerson's out-of-kilter method. Equation numbers are the paper's."""

from dataclasses import replace
from functools import partial

from netflow_gui.solvers.methods.out_of_kilter.batch import run_batch
from netflow_gui.solvers.methods.out_of_kilter.narration import PSEUDOCODE, format_label
from netflow_gui.solvers.methods.out_of_kilter.stepwise import run_stepwise
from netflow_gui.solvers.methods.priced_table import TableNotation, priced_table
from netflow_gui.solvers.reduction.reductions import balanced, circulation, reduce_to_directed
from netflow_gui.solvers.steps.method import HelpPage, Method, Notation

_GUIDE = HelpPage(
    "Give every node a price. An arc is in kilter if its flow suits its reduced cost, and "
    "when all arcs are, the flow is optimal. Take an arc that is not, and look for a cycle "
    "through it on which no arc gets worse. If there is one, send flow round it. If not, "
    "change the prices until another arc opens. No kilter number ever rises.",
    {
        "π": "A node's price",
        "c̄": "The reduced cost: cost + π(from) − π(to)",
        "α, β, γ": "In kilter, with a reduced cost that is positive, 0 or negative",
        "α₁, α₂, …": "Out of kilter, with too little flow (1) or too much (2)",
        "[A⁺, 3]": "A label: 3 can come from A, along the arc (⁺) or against it (⁻)",
        "A₁, A₂": (
            "When labelling is stuck: the arcs that leave the labelled nodes with c̄ > 0 and flow "
            "at most the upper bound; those that enter with c̄ < 0 and flow at least the lower"
        ),
        "δ₁, δ₂": "The least |c̄| in A₁ and in A₂. δ is the lesser of the two",
        "ε, δ": "The amount sent round a cycle; the change of the unlabelled prices",
    },
    "D. R. Fulkerson, “An out-of-kilter method for minimal-cost flow problems”, Journal of "
    "the Society for Industrial and Applied Mathematics 9 (1961), 18-27.",
)
METHOD = Method(
    name="out-of-kilter",
    title="Out-of-kilter",
    problems=("min-cost", "min-cost-max-flow", "max-flow"),
    pseudocode=PSEUDOCODE,
    reduce=lambda network: circulation(balanced(reduce_to_directed(network))),
    run_stepwise=run_stepwise,
    run_batch=run_batch,
    starts_from=("start_flow", "start_price"),
    guide=_GUIDE,
    notation=Notation(
        label="[from, amount]",
        format_label=format_label,
        price="π",
        reduced_cost="c̄",
        has_kilter_states=True,
        current_arc="current arc",
        decisive_arc="sets δ",
    ),
)
_TABLE = TableNotation(
    ("π", "Label"),
    ("π", "Label"),
    1,
    format_label,
    "Cost in the corner, reduced cost in brackets, or circled where it is 0.",
)
ON_TABLE = replace(METHOD, problems=("transportation",), tableau=partial(priced_table, _TABLE))
