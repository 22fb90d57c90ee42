"""How the window words a step or an answer."""

import re

from netflow_gui.base.numbers import readable_text, show
from netflow_gui.model.network import Network
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.method import Method
from netflow_gui.solvers.steps.step import Step


def step_title(method: Method, step: Step) -> str:
    is_iteration = step.iteration and not step.result
    place = f"Iteration {step.iteration:,}" if is_iteration else method.title
    return f"{place}: {step.kind}"


def unbroken(sentence: str) -> str:
    """The sentence with spaces that keep a line from ending inside an equation."""
    return re.sub(" ([=+−×/<>≤≥]) ", "\xa0\\1\xa0", sentence)


def exact_totals(result: Result) -> str:
    """The answer's flow and cost without rounding."""
    word, sign = result.network.extras.money
    totals = {"flow": result.value, word: None if result.cost is None else sign * result.cost}
    known = {name: total for name, total in totals.items() if total is not None}
    return "\n".join(f"The exact {name} is {show(total)}." for name, total in known.items())


def for_reading(text: str, network: Network) -> str:
    """The text with its numbers grouped and rounded. Digits that could be a name are left alone."""
    if readable_text(text) == text:
        return text
    extras = network.extras
    others = [each.name for each in extras.commodities] + [each.name for each in extras.bundles]
    return readable_text(text, names="\n".join([*network.node_table.name.tolist(), *others]))
