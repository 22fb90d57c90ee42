"""The independent solver: the user's network, written as a plain LP, in HiGHS."""

import highspy

STATUS = highspy.HighsModelStatus


def solve_as_lp(network):
    """The status, the cost and the flow value, in floats."""
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("presolve", "off")
    nothing = model.addVariable(0, 0)
    entering = {node.name: 0 * nothing for node in network.nodes}
    leaving = {node.name: 0 * nothing for node in network.nodes}
    cost, value = 0 * nothing, 0 * nothing
    for arc in network.arcs:
        for tail, head in [(arc.tail, arc.head), (arc.head, arc.tail)][: 1 + arc.undirected]:
            flow = model.addVariable(float(arc.lower), float(arc.upper))
            leaving[tail], entering[head] = leaving[tail] + flow, entering[head] + flow
            cost = cost + float(arc.cost) * flow
    most = network.problem.endswith("max-flow")
    shipped = _shipped(network)
    for node in network.nodes:
        model.addConstr(entering[node.name] <= float(node.capacity))
        model.addConstr(leaving[node.name] <= float(node.capacity))
        net = leaving[node.name] - entering[node.name]
        if most and node.role == "source":
            model.addConstr(net >= 0)
            value = value + net
        elif most and node.role == "sink":
            model.addConstr(net <= 0)
        elif network.problem == "transportation":
            model.addConstr(net >= float(min(node.supply, 0)))
            model.addConstr(net <= float(max(node.supply, 0)))
            value = value + (net if node.supply > 0 else 0 * nothing)
        elif node.role != "slack":
            model.addConstr(net == (0 if most else float(node.supply)))
    if network.problem == "transportation":
        model.addConstr(value == float(shipped))

    if _minimum(model, 0 * nothing) is None:
        return "infeasible", None, None
    best_cost = best_value = None
    if most:
        if (least := _minimum(model, -1 * value)) is None:
            return "unbounded", None, None
        best_value = -least
        model.addConstr(value >= best_value - 1e-9)
    if network.problem != "max-flow" and (best_cost := _minimum(model, cost)) is None:
        return "unbounded", None, None
    return "optimal", best_cost, best_value


def _shipped(network):
    supplies = [node.supply for node in network.nodes]
    return min(sum(b for b in supplies if b > 0), -sum(b for b in supplies if b < 0))


def _minimum(model, objective):
    model.minimize(objective)
    return model.getObjectiveValue() if model.getModelStatus() == STATUS.kOptimal else None
