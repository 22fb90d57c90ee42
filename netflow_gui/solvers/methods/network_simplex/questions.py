"""What a person decides in the simplex method."""

from collections.abc import Mapping, Sequence

from netflow_gui.base.numbers import INFINITY
from netflow_gui.base.phrases import join_names, pluralise
from netflow_gui.solvers.methods.network_simplex.phases import Phases
from netflow_gui.solvers.methods.network_simplex.tree import NONE, Cycle, Tree, reduced_cost
from netflow_gui.solvers.steps.questions import PracticeQuestion


def entering_arc(phases: Phases, violating: Sequence[int]) -> PracticeQuestion:
    reduction, tree = phases.reduction, phases.tree

    def objection(arc: int) -> str | None:
        name = reduction.arc_name(arc)
        is_full = tree.mirrored[arc]
        if arc in violating:
            return None
        if any(above == arc and node != phases.root for node, above in enumerate(tree.parent_arc)):
            return f"{name} is in the basis already."
        if phases.artificial[arc]:
            return f"{name} is artificial, and never enters again."
        reduced = reduction.show_price(reduced_cost(tree, arc) * (-1 if is_full else 1))
        bound, way = ("upper", "less") if is_full else ("lower", "more")
        return f"{name} is at its {bound} bound with d = {reduced}, so {way} flow would not pay."

    hint = (
        "An arc at its lower bound may enter if d < 0, and one at its upper bound if d > 0. Look "
        f"for {pluralise(len(violating), 'arc')}."
    )
    return PracticeQuestion(
        "entering arc", "arc", "Click an arc that may enter the basis.", objection, hint
    )


def possible_pivots(tree: Tree, entering: int, cycle: Cycle) -> dict[int, Cycle]:
    """For each arc of the cycle, the pivot in which it would leave, with its own room."""
    found = {entering: cycle._replace(amount=tree.capacity[entering], top=NONE, on_tail_side=False)}
    for node, is_tail in ((tree.tail[entering], True), (tree.head[entering], False)):
        while node != cycle.apex:
            room = tree.residual_down[node] if is_tail else tree.residual_up[node]
            found[tree.parent_arc[node]] = cycle._replace(
                amount=room, top=node, on_tail_side=is_tail
            )
            node = tree.parent[node]
    return found


def leaving_arc(phases: Phases, pivots: Mapping[int, Cycle]) -> PracticeQuestion:
    reduction = phases.reduction
    rooms = {
        arc: each.amount if each.amount <= phases.flow_bound else INFINITY
        for arc, each in pivots.items()
    }

    def objection(arc: int) -> str | None:
        name = reduction.arc_name(arc)
        if arc not in rooms:
            return f"{name} is not on the cycle."
        if rooms[arc] == INFINITY:
            return f"{name} gains flow and has no upper bound, so it never blocks."
        if rooms[arc] > min(rooms.values()):
            return (
                f"{name} reaches its bound only after {reduction.show_amount(rooms[arc])}, and "
                "another arc blocks sooner."
            )
        return None

    hint = (
        "An arc with + can rise to its upper bound, and one with − fall to its lower. Their "
        f"rooms are {join_names([*rooms.values()], reduction.show_amount, most=8)}."
    )
    return PracticeQuestion(
        "leaving arc", "arc", "Click the arc of the cycle that blocks first.", objection, hint
    )
