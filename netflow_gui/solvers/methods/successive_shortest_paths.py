"""Minimum cost by successive shortest paths in the residual network, with node prices."""

import heapq
from collections.abc import Generator, Iterator, Sequence
from functools import partial

from netflow_gui.base.moves import as_path
from netflow_gui.base.numbers import INFINITY, Number, show
from netflow_gui.base.phrases import format_sum, join_names
from netflow_gui.solvers.methods.labelling.moves import NO_MOVE
from netflow_gui.solvers.methods.residual_flow import min_cost
from netflow_gui.solvers.methods.residual_flow.flow import ResidualFlow
from netflow_gui.solvers.reduction.reduced_network import ReducedNetwork
from netflow_gui.solvers.steps.method import HelpPage, Method, Notation, Outcome, without_steps
from netflow_gui.solvers.steps.questions import Chooser, PathRules, PracticeQuestion, value_question
from netflow_gui.solvers.steps.step import COST, Label, Shift, Step
from netflow_gui.solvers.steps.step_writer import StepWriter, sentences

_PSEUDOCODE = (
    "start at the lower bounds",
    "remove negative reduced costs",
    "while some node has an excess:",
    "  find a shortest path to a deficit",
    "  add the distances d to the prices",
    "  send all that the path allows",
    "give the answer and its proof",
)
_START, _FIRST_PRICES, _TEST, _PATH, _PRICES, _SEND, _ = range(len(_PSEUDOCODE))
_GUIDE = HelpPage(
    "Keep a flow that is the cheapest for what it has delivered so far. Send more from an excess "
    "to a deficit along a shortest path of the residual network, which may take back earlier flow. "
    "Adding the distances to the node prices keeps every reduced cost at 0 or more, so Dijkstra's "
    "method can find each path.",
    {
        "Excess, deficit": "What a node has still to send, or still to get",
        "π": "A node's price",
        "c̄": "The reduced cost: cost + π(from) − π(to)",
        "d": "The distance from the nearest excess, with reduced costs as lengths",
        "δ": "The amount sent",
    },
    "R. K. Ahuja, T. L. Magnanti and J. B. Orlin, Network Flows (1993), section 9.7.",
)


def run_stepwise(reduction: ReducedNetwork, choose: Chooser) -> Generator[Step, None, Outcome]:
    run = _Run(reduction, choose)
    flow, writer = run.flow, run.writer
    yield writer.end_iteration("start", min_cost.describe_start(flow), _START)
    cycle, prices = flow.negative_cycle(flow.is_unlimited)
    if cycle:
        text = (
            f"The cycle {flow.route(cycle)} has a negative cost and no limit, so no prices exist. "
            "It remains to see whether any flow is feasible."
        )
        yield writer.step("no prices", text, _FIRST_PRICES, path=as_path(cycle))
        failure = yield from min_cost.make_feasible(flow, writer, _SEND, choose)
        return failure or (yield from min_cost.unlimited_cycle(flow, cycle, writer, _FIRST_PRICES))
    yield from run.remove_negative_costs(prices)
    while starts := flow.with_excess(1):
        distance, via, goal = run.search(starts)
        if goal is None:
            return (yield from min_cost.no_path(flow, list(distance), writer, _PATH))
        yield from run.augment(distance, via, goal)
    text = "No excess is left, and no residual arc has a negative reduced cost: that is optimal."
    yield writer.end_iteration("no excess", text, _TEST, erases_labels=True)
    return Outcome("optimal", flow.flows, run.prices)


class _Run:
    """The flow and the prices, with the operations that change them."""

    def __init__(self, reduction: ReducedNetwork, choose: Chooser):
        self.flow, self.prices = ResidualFlow(reduction), [0] * len(reduction.nodes)
        self.writer = StepWriter(self._measures)
        self._reduction, self._choose = reduction, choose
        self._return_arc = min_cost.return_arc(reduction)

    def reduced_cost(self, move: int) -> int:
        end = self.flow.end
        return self.flow.cost[move] + self.prices[end[move ^ 1]] - self.prices[end[move]]

    def remove_negative_costs(self, prices_for_unlimited: list[int]) -> Iterator[Step]:
        """Use prices where they suffice, and fill the arcs that they leave negative."""
        flow, reduction = self.flow, self._reduction
        cycle, prices = flow.negative_cycle(
            lambda move: move >> 1 != self._return_arc or flow.is_unlimited(move)
        )
        if any(prices := prices_for_unlimited if cycle else prices):
            text = (
                "Some costs are negative. Bellman-Ford's distances, taken as prices, leave no "
                f"negative reduced cost on {'an unlimited arc' if cycle else 'a real arc'}."
            )
            shifts = self._raise_prices(prices)
            yield self.writer.step("first prices", text, _FIRST_PRICES, prices=shifts)
        forward = range(0, len(flow.end), 2)
        if negative := [m for m in forward if self.reduced_cost(m) < 0 and flow.room(m) > 0]:
            arcs = tuple(move >> 1 for move in negative)
            fills = tuple(Shift([move >> 1], flow.room(move)) for move in negative)
            for move in negative:
                flow.send([move], flow.room(move))
            text = sentences(
                f"Fill {join_names(arcs, reduction.arc_name, most=4)}, where the reduced cost "
                "is negative, so that only the way back stays in the residual network.",
                min_cost.describe_imbalance(flow),
            )
            yield self.writer.end_iteration(
                "fill", text, _FIRST_PRICES, flows=fills, decisive_arcs=arcs
            )

    def search(self, starts: Sequence[int]) -> tuple[dict[int, int], dict[int, int], int | None]:
        """Run Dijkstra's method to the nearest deficit. Return distances, moves and the node."""
        flow, distance, via = self.flow, dict[int, int](), dict[int, int]()
        waiting = [(0, NO_MOVE, node) for node in starts]
        while waiting:
            length, move, node = heapq.heappop(waiting)
            if node in distance:
                continue
            distance[node], via[node] = length, move
            if flow.excess[node] < 0:
                return distance, via, node
            for move in flow.open_moves(node):
                if flow.end[move] not in distance:
                    heapq.heappush(
                        waiting, (length + self.reduced_cost(move), move, flow.end[move])
                    )
        return distance, via, None

    def augment(self, distance: dict[int, int], via: dict[int, int], goal: int) -> Iterator[Step]:
        flow, writer, price = self.flow, self.writer, self._reduction.show_price
        rises = [distance.get(node, distance[goal]) for node in range(len(self.prices))]
        default = flow.moves_to(goal, via)
        path = self._choose(default, partial(self._path_question, rises, default))
        length = format_sum([price(self.reduced_cost(move)) for move in path], price(rises[goal]))
        tree = {**via, **{flow.end[move]: move for move in path}}
        labels = tuple(
            Label(node, INFINITY, level=rises[node])
            if move == NO_MOVE
            else Label(node, INFINITY, flow.end[move ^ 1], as_path([move])[0], rises[node])
            for node, move in tree.items()
        )
        text = f"The shortest way to a deficit is {flow.route(path)}, at reduced costs of {length}."
        yield writer.step(
            "shortest path", text, _PATH, erases_labels=True, labels=labels, path=as_path(path)
        )
        if rises[goal]:
            end = flow.end[path[-1]]
            new_price = self._reduction.price(self.prices[end] + rises[end])
            self._choose(new_price, partial(self._price_question, end, rises[end]))
            text = (
                f"Add each node's d to its price, and {price(rises[goal])} where it has none. Now "
                "the reduced cost is 0 all along the path, and negative on no residual arc."
            )
            shifts = self._raise_prices(rises)
            yield writer.step("new prices", text, _PRICES, prices=shifts, path=as_path(path))
        text, changes = min_cost.send_to_deficit(flow, path, self._choose)
        if any(move >> 1 == self._return_arc for move in path):
            text += " This is what the network itself has no room for."
        else:
            unit_cost = price(sum(flow.cost[move] for move in path))
            text += f" At {unit_cost} a unit, the cost becomes {show(flow.total_cost())}."
        yield writer.end_iteration("augment", text, _SEND, erases_labels=True, **changes)

    def _raise_prices(self, rises: Sequence[int]) -> tuple[Shift, ...]:
        nodes_by_rise: dict[int, list[int]] = {}
        for node, rise in enumerate(rises):
            self.prices[node] += rise
            nodes_by_rise.setdefault(rise, []).append(node)
        return tuple(Shift(nodes, rise) for rise, nodes in nodes_by_rise.items() if rise)

    def _path_question(self, rises: Sequence[int], default: Sequence[int]) -> PracticeQuestion:
        flow, price, shortest = self.flow, self._reduction.show_price, max(rises)

        def blocked(move: int) -> str | None:
            end, length = flow.end[move], rises[flow.end[move ^ 1]] + self.reduced_cost(move)
            if flow.room(move) == 0 or length == rises[end]:
                return flow.why_closed(move)
            rival = flow.name(end) if rises[end] < shortest else "a deficit"
            return (
                f"With {flow.move_name(move)} the reduced costs add up to {price(length)}, but "
                f"{rival} can be reached for {price(rises[end])}."
            )

        rules = PathRules(self._reduction, flow.with_excess(1), flow.with_excess(-1), blocked)
        rule = "Add the reduced cost along an arc, and subtract it against an arc with flow."
        return rules.question("Click a shortest path from an excess to a deficit.", rule, default)

    def _price_question(self, node: int, rise: int) -> PracticeQuestion:
        name, price = self.flow.name(node), self._reduction.show_price
        return value_question(
            "price",
            f"Type the new price of {name}.",
            self._reduction.price(self.prices[node] + rise),
            f"{name} has π = {price(self.prices[node])} and d = {price(rise)}",
            "Add the node's distance to its price.",
        )

    def _measures(self) -> dict[str, Number]:
        left = sum(excess for excess in self.flow.excess if excess > 0)
        return {COST: self.flow.total_cost(), "Excess left": self._reduction.amount(left)}


METHOD = Method(
    name="successive-shortest-paths",
    title="Successive shortest paths",
    problems=min_cost.PROBLEMS,
    pseudocode=_PSEUDOCODE,
    reduce=min_cost.at_lower_bounds,
    run_stepwise=run_stepwise,
    run_batch=without_steps(run_stepwise),
    guide=_GUIDE,
    notation=Notation(
        label="d",
        format_label=lambda reduction, label: f"d = {reduction.show_price(label.level)}",
        price="π",
        reduced_cost="c̄",
        shade="",
        is_on_residual=True,
    ),
    tableau_title=min_cost.TABLE_TITLE,
    tableau=partial(min_cost.residual_table, has_prices=True),
)
