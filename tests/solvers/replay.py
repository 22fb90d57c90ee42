"""A run's steps, each with the state after it."""

from netflow_gui import load
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.steps.step import RunState
from netflow_gui.ui.common.resources import RESOURCES


def example(name):
    return load(RESOURCES / "examples" / f"{name}.netflow")


def replay(network, algorithm, rule=None):
    """Yield each step and the state after it. Every cell of every tableau is made on the way."""
    run = runner.begin(network, algorithm, rule=rule)
    state = RunState.at_start(run.reduction)
    for step in run.steps:
        state.apply(step)
        if run.method.tableau:
            table = run.method.tableau(run.reduction, state, step)
        else:
            table = step.view and step.view().tableau
        for row in range(table.rows if table else 0):
            assert table.row_title(row)
            for column in range(table.columns):
                table.cell(row, column)
        yield step, state


def arc_rows(reduction):
    """Each arc's tail, head, lower bound, upper bound and cost."""
    arcs = reduction.arcs
    upper = map(reduction.upper_of, range(len(arcs)))
    columns = arcs.tail.tolist(), arcs.head.tolist(), arcs.lower.tolist(), upper, arcs.cost.tolist()
    return list(zip(*columns, strict=True))


def excesses(state):
    """For each node, its supply and inflow less its outflow."""
    excess = state.reduction.nodes.supply.tolist()
    for (tail, head, *_), flow in zip(arc_rows(state.reduction), state.flows, strict=True):
        excess[tail] -= flow
        excess[head] += flow
    return excess
