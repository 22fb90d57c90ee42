"""The primal network simplex method, as "Network Methods S1: Pure Minimum Cost Flow" teaches it.

Equation numbers are that text's. `fast.py` makes the same pivots in another order, for `auto`.
"""

from functools import partial

from netflow_gui.solvers.method import Method, Notation
from netflow_gui.solvers.simplex.basis import with_basis
from netflow_gui.solvers.simplex.narration import PSEUDOCODE
from netflow_gui.solvers.simplex.quiet import finish
from netflow_gui.solvers.simplex.rules import RULES
from netflow_gui.solvers.simplex.watched import watch


def _with_rule(rule: str) -> Method:
    return Method(
        name="network-simplex",
        title="Network simplex",
        problems=("min-cost", "min-cost-max-flow", "transportation"),
        pseudocode=PSEUDOCODE,
        prepare=with_basis,
        watch=partial(watch, rule),
        finish=partial(finish, rule),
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
        rules={name: name.replace("-", " ").capitalize() for name in RULES},
        with_rule=_with_rule,
        starts_from=("start_basis",),
    )


METHOD = _with_rule(RULES[0])
