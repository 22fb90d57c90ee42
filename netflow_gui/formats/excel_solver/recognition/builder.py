"""Making the network of a linear model."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from netflow_gui.base.numbers import INFINITY, Number, ratio, show
from netflow_gui.formats.excel_solver import cell_columns
from netflow_gui.formats.excel_solver.formulas.values import Cell
from netflow_gui.formats.excel_solver.linear_model import (
    Constraint,
    LinearModel,
    NotANetwork,
    Variable,
)
from netflow_gui.formats.excel_solver.recognition import simplify
from netflow_gui.formats.excel_solver.recognition.fixed_charges import find_fixed_charges
from netflow_gui.formats.excel_solver.recognition.incidence import Incidence, find_incidence
from netflow_gui.formats.excel_solver.recognition.labels import Labels
from netflow_gui.formats.excel_solver.recognition.nesting import link_nested
from netflow_gui.formats.excel_solver.recognition.orientation import orient
from netflow_gui.formats.excel_solver.recognition.problem_choice import as_network
from netflow_gui.formats.excel_solver.stored_model import StoredModel
from netflow_gui.model.network import Network
from netflow_gui.model.records import Arc, Bundle, Node
from netflow_gui.model.stored_plan import STORED_FLOW


def build_network(stored: StoredModel) -> Network:
    """Raises NotANetwork, naming a constraint, if no reading of the model is a network."""
    simplified = stored.model.copy()
    for step in (
        simplify.absorb_bounds,
        find_fixed_charges,
        simplify.absorb_bounds,
        simplify.drop_idle_terms,
        simplify.normalise,
        simplify.merge_ranges,
        simplify.find_node_capacities,
    ):
        step(simplified)
    labels, refusals = Labels(stored), []
    plan = stored.plan if any(stored.plan) and not stored.broken_constraints(stored.plan) else None
    # A stock that is carried forward is best shown as an arc, even where a network exists without.
    has_stock = any(each.constant for each in simplified.constraints)
    # Bundles come last, because they take the problem away from the classical methods.
    for allows_bundles in (False, True):
        for links_nested in (has_stock, not has_stock):
            model = simplified.copy()
            if links_nested:
                link_nested(model, stored.objective_in_terms_of)
            try:
                incidence = find_incidence(model, allows_bundles)
                return _Builder(model, incidence, labels, plan).network()
            except NotANetwork as refusal:
                if not links_nested:
                    refusals.append(refusal)
    raise refusals[-1]


class _Builder:
    """Makes nodes and arcs. `plan` is what the changing cells hold, if that is a feasible plan."""

    def __init__(
        self, model: LinearModel, incidence: Incidence, labels: Labels, plan: list[Number] | None
    ):
        self._model, self._incidence, self._plan = model, incidence, plan
        in_components = {node for component in incidence.components for node in component}
        self._constraints = [each for each in model.constraints if each in in_components]
        self._ends: dict[int, list[Constraint]] = defaultdict(list)
        for node in self._constraints:
            for key in node.terms:
                self._ends[key].append(node)
        self._labelled = labels.node_names(model, self._constraints)
        self._arc_labels = labels.arc_labels(
            {
                cell: {self._labelled[node] for node in nodes}
                for key, nodes in self._ends.items()
                if (cell := model.variables[key].cell)
            }
        )
        for component in incidence.components:
            orient(model, component, self._labelled, self._arc_labels, labels)
        self._taken: set[str] = set()
        self._names = {n: self._new_name(self._labelled[n], n.cell) for n in self._constraints}
        self._outside: dict[str, Node] = {}
        """By their labels, the nodes that no constraint limits."""
        self._bundles_of: dict[int, list[Constraint]] = defaultdict(list)
        for bundle in incidence.bundles:
            for key in bundle.terms:
                self._bundles_of[key].append(bundle)

    def network(self) -> Network:
        model, notes = self._model, []
        arcs = [(key, arc) for key in range(len(model.variables)) for arc in self._arcs(key)]
        all_arcs = [arc for _, arc in arcs]
        if model.constant:
            name = self._outside_node("Constant")
            data = {STORED_FLOW: 1} if self._plan else {}
            all_arcs.append(Arc(name, name, lower=1, upper=1, cost=model.constant, data=data))
            amount = show(-model.constant if model.is_maximum else model.constant)
            notes.append(f"The objective's constant part, {amount}, is the fixed loop at {name}.")
        nodes = sorted(map(self._node, self._constraints), key=lambda node: -_side(node))
        bundles = [self._bundle(each) for each in self._incidence.bundles]
        network = as_network(
            [*nodes, *self._outside.values()],
            all_arcs,
            bundles,
            is_maximum=model.is_maximum,
            whole_units=self._needs_whole_units(arcs, nodes, bundles),
        )
        return network.replace(reading_notes=tuple(notes))

    def _new_name(self, label: str, cell: Cell | None = None) -> str:
        name = f"{label} ({cell.address})" if label in self._taken and cell else label
        while name in self._taken:
            name += "′"
        self._taken.add(name)
        return name

    def _node(self, constraint: Constraint) -> Node:
        least, most = constraint.limits
        if all(self._model.variables[key].lower >= 0 for key in constraint.terms):
            if not constraint.side(-1) and most >= 0:
                least = max(least, 0)
            if not constraint.side(1) and least <= 0:
                most = min(most, 0)
        return Node(
            self._names[constraint],
            supply_min=least,
            supply_max=most,
            capacity=constraint.capacity,
            fixed_cost=constraint.fixed_cost,
            data=cell_columns.columns_for(switch=constraint.switch),
        )

    def _outside_node(self, label: str, gives: bool = False, takes: bool = False) -> str:
        if label not in self._outside:
            self._outside[label] = Node(self._new_name(label), supply_min=0, supply_max=0)
        node = self._outside[label]
        self._outside[label] = replace(
            node,
            supply_min=-INFINITY if takes else node.supply_min,
            supply_max=INFINITY if gives else node.supply_max,
        )
        return node.name

    def _arcs(self, key: int) -> Iterator[Arc]:
        """A variable that may be negative also has an arc in the opposite direction."""
        variable = self._model.variables[key]
        if not self._ends[key] and not self._bundles_of[key] and _may_stay_zero(variable):
            return
        if variable.upper > 0 or variable.lower == 0:
            yield self._arc(key, 1, max(variable.lower, 0), variable.upper)
        if variable.lower < 0:
            yield self._arc(key, -1, max(-variable.upper, 0), -variable.lower)

    def _arc(self, key: int, direction: int, lower: Number, upper: Number) -> Arc:
        variable = self._model.variables[key]
        tail = next((node for node in self._ends[key] if node.terms[key] * direction > 0), None)
        head = next((node for node in self._ends[key] if node.terms[key] * direction < 0), None)
        units = self._flow_per_unit(key, direction)
        if tail is None and head is None:
            label = variable.cell.address if variable.cell else "Other"
            tail_name = head_name = self._outside_node(label)
        else:
            tail_name = self._names[tail] if tail else self._open_end(variable, head, is_tail=True)
            head_name = self._names[head] if head else self._open_end(variable, tail, is_tail=False)
        data = cell_columns.columns_for(variable.cell, ratio(direction, units), variable.switch)
        if self._plan:
            value = variable.definition.at(self._plan) if variable.definition else self._plan[key]
            data[STORED_FLOW] = ratio(round(max(value * direction * units, 0) * 10**9), 10**9)
        return Arc(
            tail_name,
            head_name,
            lower=simplify.scaled(lower, units),
            upper=simplify.scaled(upper, units),
            cost=ratio(variable.cost * direction, units),
            gain=ratio(-direction * head.terms[key], units) if head else 1,
            fixed_cost=variable.fixed_cost,
            bundles=tuple(each.text for each in self._bundles_of[key]),
            data=data,
        )

    def _flow_per_unit(self, key: int, direction: int = 1) -> Number:
        """How much flow leaves the arc's tail for each unit of the variable."""
        leaving = (node.terms[key] * direction for node in self._ends[key])
        return next((each for each in leaving if each > 0), 1)

    def _open_end(self, variable: Variable, other_end: Constraint | None, is_tail: bool) -> str:
        """The node for an end of an arc that no constraint counts."""
        assert other_end is not None
        label = "Source" if is_tail else "Sink"
        if variable.cell is None and variable.switch:
            label = "Added capacity"
        elif variable.cell and (ends := self._arc_labels.get(variable.cell)):
            others = {ends.tail, ends.head} - {self._labelled[other_end]}
            label = others.pop() if len(others) == 1 else label
        return self._outside_node(label, gives=is_tail, takes=not is_tail)

    def _bundle(self, constraint: Constraint) -> Bundle:
        weights = {ratio(each, self._flow_per_unit(key)) for key, each in constraint.terms.items()}
        if len(weights) > 1:
            raise NotANetwork(
                constraint.text, "is no node, and weighs the flows that it limits unequally"
            )
        return Bundle(constraint.text, ratio(constraint.limits[1], weights.pop()))

    def _needs_whole_units(
        self, arcs: list[tuple[int, Arc]], nodes: list[Node], bundles: list[Bundle]
    ) -> bool:
        """A pure network with whole limits has a whole optimum without being told."""
        variables = self._model.variables
        integers = {key: variables[key] for key, _ in arcs if variables[key].integrality}
        for key, variable in integers.items():
            if self._flow_per_unit(key) != 1 or (
                variable.lower < 0 and self._flow_per_unit(key, -1) != 1
            ):
                raise NotANetwork(variable.integrality, "is about a multiple of a flow")
        limits = [limit for _, arc in arcs for limit in (arc.lower, arc.upper)]
        limits += [
            limit for n in nodes for limit in (n.supply_min, n.supply_max, n.capacity) if limit
        ]
        is_pure = not bundles and all(arc.gain == 1 for _, arc in arcs)
        if not integers or (is_pure and all(map(_is_whole, limits))):
            return False
        for key, _ in arcs:
            if key not in integers and not self._follows_integers(key):
                raise NotANetwork(
                    next(iter(integers.values())).integrality,
                    "asks for whole units on some arcs, while others may carry fractions",
                )
        return True

    def _follows_integers(self, key: int) -> bool:
        """Whether a variable without a cell is whole whenever the integer cells are."""
        variables = self._model.variables
        if (definition := variables[key].definition) is None or self._flow_per_unit(key) != 1:
            return False
        return _is_whole(definition.constant) and all(
            _is_whole(each) and (variables[term].integrality or variables[term].definition)
            for term, each in definition.terms.items()
        )


def _is_whole(number: object) -> bool:
    return not isinstance(number, Fraction) or number.denominator == 1


def _may_stay_zero(variable: Variable) -> bool:
    """Whether 0 is a best value for a variable that no constraint counts."""
    if not variable.lower <= 0 <= variable.upper:
        return False
    return not variable.cost or (variable.lower if variable.cost > 0 else variable.upper) == 0


def _side(node: Node) -> int:
    """1 for a node that supplies, -1 for one that takes, and 0 for any other."""
    return (node.supply_max > 0) - (node.supply_min < 0)  # type: ignore[operator]
