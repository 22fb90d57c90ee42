"""The problem that extends the current one, such as minimum cost with gains and fixed costs."""

from netflow_gui.model.network import Network
from netflow_gui.model.problems import PROBLEM_TYPES, ProblemType
from netflow_gui.model.schema import Feature
from netflow_gui.model.unused_data import data_held


def extension_of(problem: ProblemType) -> ProblemType | None:
    """The problem that asks the same question and uses more kinds of data, if there is one."""
    if not problem.has_supplies:
        return None
    for other in PROBLEM_TYPES.values():
        if other.uses > problem.uses and other.is_transportation == problem.is_transportation:
            return other
    return None


def extra_features(problem: ProblemType) -> frozenset[Feature]:
    """The kinds of data that only the problem's extension uses."""
    extension = extension_of(problem)
    return extension.uses - problem.uses if extension else frozenset()


def data_for_extension(network: Network) -> list[str]:
    """A phrase for each kind of data in the network that only the extension would use."""
    others = frozenset(Feature) - extra_features(network.problem_type)
    return [phrase for _, phrase in data_held(network, ignoring=others)]
