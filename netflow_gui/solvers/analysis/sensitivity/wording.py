"""Sensitivity in sentences and tables. Costs are told as profits where the user reads them so."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from netflow_gui.base.numbers import INFINITY, Number, show
from netflow_gui.base.phrases import pluralise
from netflow_gui.model.network import Network
from netflow_gui.solvers.analysis.sensitivity.effect import Effect
from netflow_gui.solvers.analysis.sensitivity.nodes import NodeSensitivity
from netflow_gui.solvers.analysis.sensitivity.ranging import ArcSensitivity, Sensitivity

Read: TypeAlias = Callable[[ArcSensitivity], Number]


def cost_range(network: Network, arc: ArcSensitivity) -> Sequence[Number]:
    return sorted(network.extras.money.sign * end for end in (arc.lowest_cost, arc.highest_cost))


def columns(network: Network) -> dict[str, Read]:
    """What a table shows, by title. Where one unit less is infeasible, it is infinitely bad."""
    (word, sign), worst = network.extras.money, Effect(-INFINITY, INFINITY)
    found: dict[str, Read] = {}
    if network.problem_type.has_costs:
        found[f"Lowest {word}"] = lambda arc: cost_range(network, arc)[0]
        found[f"Highest {word}"] = lambda arc: cost_range(network, arc)[1]
    if network.problem_type.maximises_flow:
        found["Δ flow, upper +1"] = lambda arc: arc.more.value
        found["Δ flow, upper −1"] = lambda arc: (arc.less or worst).value
    if network.problem_type.has_costs:
        found[f"Δ {word}, upper +1"] = lambda arc: sign * arc.more.cost
        found[f"Δ {word}, upper −1"] = lambda arc: sign * (arc.less or worst).cost
    return found


def node_columns(network: Network) -> dict[str, Callable[[NodeSensitivity], Number]]:
    """What a table of the nodes shows, by title."""
    (word, sign), worst = network.extras.money, Effect(-INFINITY, INFINITY)
    return {
        "Lowest cost": lambda node: node.lowest_cost,
        "Highest cost": lambda node: node.highest_cost,
        f"Δ {word}, range +1": lambda node: sign * (node.more or worst).cost,
        f"Δ {word}, range −1": lambda node: sign * (node.less or worst).cost,
    }


def signed(amount: Number) -> str:
    return ("+" if amount > 0 else "") + show(amount)


def describe_effect(network: Network, effect: Effect | None) -> str:
    if effect is None:
        return "infeasible"
    word, sign = network.extras.money
    parts = {"flow": effect.value, word: sign * effect.cost}
    return ", ".join(f"{name} {signed(by)}" for name, by in parts.items() if by) or "no change"


def sentences(network: Network, arc: ArcSensitivity) -> list[str]:
    lines = []
    if network.problem_type.has_costs:
        lines.append(_stays_optimal(network.extras.money.word, *cost_range(network, arc)))
    lines.append(
        f"Capacity +1: {describe_effect(network, arc.more)}. Capacity −1: "
        f"{describe_effect(network, arc.less)}."
    )
    return lines + (["Another optimum has another flow here."] if arc.is_tied else [])


def node_sentences(network: Network, node: NodeSensitivity) -> list[str]:
    lines = [_stays_optimal("cost", node.lowest_cost, node.highest_cost)]
    if node.more != Effect() or node.less != Effect():
        more, less = (describe_effect(network, effect) for effect in (node.more, node.less))
        lines.append(f"Range wider by 1: {more}. Narrower by 1: {less}.")
    return lines


def _stays_optimal(word: str, low: Number, high: Number) -> str:
    span = {
        (True, True): f"a {word} from {show(low)} to {show(high)}",
        (True, False): f"a {word} of {show(low)} or more",
        (False, True): f"a {word} of {show(high)} or less",
        (False, False): f"any {word}",
    }[low > -INFINITY, high < INFINITY]
    return f"This flow stays optimal at {span}."


def uniqueness(sensitivity: Sensitivity) -> str:
    tied = sum(arc.is_tied for arc in sensitivity.arcs)
    if not tied:
        return "The optimum is unique."
    return f"The optimum is not unique: the flow can differ on {pluralise(tied, 'arc')}."
