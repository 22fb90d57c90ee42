"""The primal network simplex method, as "Network Methods S1: Pure Minimum Cost Flow" teaches it.

Equation numbers are that text's. `fast.py` makes the same pivots in another order, for `auto`.
"""

from functools import partial

from netflow_gui.solvers.methods.network_simplex.basis import with_basis
from netflow_gui.solvers.methods.network_simplex.batch import run_batch
from netflow_gui.solvers.methods.network_simplex.narration import PSEUDOCODE
from netflow_gui.solvers.methods.network_simplex.pivot_rules import RULES
from netflow_gui.solvers.methods.network_simplex.stepwise import run_stepwise
from netflow_gui.solvers.steps.method import HelpPage, Method, Notation

_WORKED_BASIS = "worked-basis"
_GUIDE = HelpPage(
    "Keep a spanning tree of arcs, the basis, and hold every other arc at a bound. The tree "
    "fixes the flows and the prices. An arc whose reduced cost shows a gain enters, and "
    "closes a cycle. Send flow round until an arc blocks; that arc leaves. Phase 1 first "
    "drives the flow off artificial arcs. The rule “Work out the basis first” also shows how "
    "a tree gives its flows, from the leaves, and its prices, from the root.",
    {
        "π": "A node's price",
        "d": "The reduced cost: cost + π(from) − π(to), which is 0 in the tree",
        "#4": "An arc's number",
        "n₁": "The arcs at their upper bounds",
        "C, δ": "The cycle, with a sign for each arc; the amount sent round it",
    },
    "“Network Methods S1: Pure Minimum Cost Flow”.",
)


def _with_rule(variant: str) -> Method:
    works_out_basis = variant == _WORKED_BASIS
    rule = RULES[0] if works_out_basis else variant
    return Method(
        name="network-simplex",
        title="Network simplex",
        problems=("min-cost", "min-cost-max-flow", "transportation"),
        pseudocode=PSEUDOCODE,
        reduce=with_basis,
        run_stepwise=partial(run_stepwise, rule, works_out_basis),
        run_batch=partial(run_batch, rule),
        guide=_GUIDE,
        notation=Notation(
            price="π",
            reduced_cost="d",
            numbers_arcs=True,
            current_arc="enters",
            decisive_arc="leaves",
            shade="subtree",
            heavy="basis",
            at_upper="at upper",
        ),
        rules={
            **{name: name.replace("-", " ").capitalize() for name in RULES},
            _WORKED_BASIS: "Work out the basis first",
        },
        longer_rules=(_WORKED_BASIS,),
        with_rule=_with_rule,
        starts_from=("start_basis",),
    )


METHOD = _with_rule(RULES[0])
