"""Choosing the constraints that are nodes, so that each variable leaves one and enters another."""

from collections import defaultdict
from dataclasses import dataclass

from netflow_gui.base.numbers import INFINITY
from netflow_gui.formats.excel_solver.linear_model import Constraint, LinearModel, NotANetwork
from netflow_gui.formats.excel_solver.recognition.simplify import apply_bound, rescale


@dataclass
class Incidence:
    """The constraints of a model, sorted by what they are in its network."""

    components: list[list[Constraint]]
    """The connected groups of nodes. Within each, a variable's two terms have opposite signs."""
    bundles: list[Constraint]


def find_incidence(model: LinearModel, allows_bundles: bool) -> Incidence:
    """Raises NotANetwork for the first constraint that fits nowhere."""
    nodes, bundles = _Nodes(model), []
    for constraint in sorted(model.constraints, key=lambda each: _priority(model, each)):
        obstacle = nodes.add(constraint)
        if not obstacle:
            continue
        if len(constraint.terms) == 1 and not constraint.must_be_node:
            apply_bound(model, constraint)
        elif allows_bundles and _can_be_bundle(model, constraint):
            bundles.append(constraint)
        else:
            raise NotANetwork(constraint.text, obstacle)
    components: dict[Constraint, list[Constraint]] = defaultdict(list)
    for constraint in filter(nodes.__contains__, model.constraints):
        root, sign = nodes.find(constraint)
        rescale(constraint, sign)
        components[root].append(constraint)
    return Incidence(list(components.values()), bundles)


def _priority(model: LinearModel, constraint: Constraint) -> tuple[int, int]:
    """What has another use comes last. Of the possible bundles, the large ones are nodes."""
    if len(constraint.terms) == 1 and not constraint.must_be_node:
        return 2, 0
    return (1, -len(constraint.terms)) if _can_be_bundle(model, constraint) else (0, 0)


def _can_be_bundle(model: LinearModel, constraint: Constraint) -> bool:
    lower, upper = constraint.limits
    return (
        not constraint.must_be_node
        and lower <= 0 <= upper < INFINITY
        and all(each > 0 and model.variables[k].lower >= 0 for k, each in constraint.terms.items())
    )


class _Nodes:
    """A union-find structure that knows each node's sign relative to the root of its component."""

    def __init__(self, model: LinearModel):
        self._model = model
        self._ends: dict[int, list[Constraint]] = defaultdict(list)
        self._parents: dict[Constraint, tuple[Constraint, int]] = {}
        self._sizes: dict[Constraint, int] = {}

    def __contains__(self, constraint: Constraint) -> bool:
        return constraint in self._sizes

    def find(self, node: Constraint) -> tuple[Constraint, int]:
        sign = 1
        while node in self._parents:
            node, step = self._parents[node]
            sign *= step
        return node, sign

    def add(self, constraint: Constraint) -> str:
        """Make the constraint a node, or else return why it cannot be one."""
        signs: dict[Constraint, int] = {}
        for key, coefficient in constraint.terms.items():
            ends = self._ends[key]
            if len(ends) == 2:
                return (
                    f"is the third that counts {self._name(key)}, after {ends[0].text} and "
                    f"{ends[1].text}, but an arc has only two ends"
                )
            for other in ends:
                root, sign = self.find(other)
                wanted = -sign if (coefficient > 0) == (other.terms[key] > 0) else sign
                if signs.setdefault(root, wanted) != wanted:
                    return (
                        f"counts {self._name(key)} in such a way that it would enter or leave "
                        f"both this node and that of {other.text}"
                    )
        for key in constraint.terms:
            self._ends[key].append(constraint)
        self._sizes[constraint] = 1
        signs[constraint] = 1
        largest = max(signs, key=self._sizes.__getitem__)
        for root in signs.keys() - {largest}:
            self._parents[root] = largest, signs[root] * signs[largest]
            self._sizes[largest] += self._sizes[root]
        return ""

    def _name(self, key: int) -> str:
        variable = self._model.variables[key]
        cell = variable.cell or variable.switch
        return cell.address if cell else "the same sum"
