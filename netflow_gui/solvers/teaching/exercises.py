"""Different seeded problems that a method solves in a chosen number of iterations."""

from collections import Counter
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor
from netflow_gui.model import edits
from netflow_gui.model.network import Network
from netflow_gui.model.random_networks import MIN_NODES, RandomSettings, random_network
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.dispatch.registry import method_named
from netflow_gui.solvers.teaching.timeline import Timeline, recorded

MAX_NODES = 26
_MAX_MISSES = 400


@dataclass(frozen=True)
class ExerciseSettings:
    """What kind of exercises to make, and how many."""

    problem: str
    algorithm: str
    count: int = 5
    nodes: int = 6
    fewest: int = 3
    most: int = 10
    """With `fewest`, the range of the iterations."""
    seed: int = 1


class Exercise(NamedTuple):
    """A random network, and the method's run on it."""

    network: Network
    timeline: Timeline


def exercises(settings: ExerciseSettings, monitor: Monitor) -> list[Exercise]:
    if (
        not MIN_NODES <= settings.nodes <= MAX_NODES
        or settings.count < 1
        or settings.fewest > settings.most
    ):
        raise InputError(
            f"Ask for one exercise or more, of {MIN_NODES} to {MAX_NODES} nodes, in a range of "
            "iterations that rises."
        )
    method = method_named(settings.algorithm, settings.problem)
    found = list[Exercise]()
    seen = set[str]()
    misses = Counter[int]()
    for seed in count(settings.seed * 10**6):
        monitor(f"Making exercise {len(found) + 1} of {settings.count}")
        network = random_network(RandomSettings(settings.problem, settings.nodes, seed))
        network = method.as_exercise(network)
        timeline = recorded(runner.begin(network, settings.algorithm), monitor)
        iterations = timeline.steps[-1].iteration
        data = repr((network.nodes, network.arcs, network.requirements, network.commodities))
        if settings.fewest <= iterations <= settings.most and data not in seen:
            seen.add(data)
            misses.clear()
            texts = {
                "title": f"Exercise {len(found) + 1}",
                "note": f"Method: {timeline.method.title}.",
            }
            found.append(Exercise(edits.set_extras(network, **texts), timeline))
        else:
            misses[iterations] += 1
        if len(found) == settings.count or misses.total() > _MAX_MISSES:
            break
    if len(found) < settings.count:
        raise InputError(
            f"Only {len(found)} of {settings.count} problems were found with {settings.fewest} to "
            f"{settings.most} iterations. With {settings.nodes} nodes they take {min(misses)} to "
            f"{max(misses)}, and mostly {misses.most_common(1)[0][0]}."
        )
    return found
