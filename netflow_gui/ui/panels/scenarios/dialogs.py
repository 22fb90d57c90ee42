"""The dialogs that add and rename a scenario, and that scale values by a percentage."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number, parse_finite, ratio
from netflow_gui.base.phrases import pluralise, quoted
from netflow_gui.model.network import Network
from netflow_gui.model.scenarios import checked_name
from netflow_gui.model.scenarios.scaling import scale_commodities, scale_requirements, scale_values
from netflow_gui.model.tables import ArcTable
from netflow_gui.solvers.results.totals import all_ranges
from netflow_gui.ui.common.widgets import as_menu_text, named, ok_or_cancel, plain_label
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.document.selection import KINDS, Selection, table_of
from netflow_gui.ui.session.scenario_controller import ScenarioController

_WIDTH = 420

Scale: TypeAlias = Callable[..., Network]
"""Takes a `factor`, and returns the scaled network."""


class _CheckedDialog(QDialog):
    """A form whose OK waits until `check` accepts the text, and that says why it does not."""

    def __init__(self, parent: QWidget, title: str, box: QLineEdit, check: Callable[[str], object]):
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(_WIDTH)
        self.form, self._box, self._check = QFormLayout(self), box, check
        self._reason, self._buttons = plain_label(bold=True), ok_or_cancel(self)
        box.textChanged.connect(self._show_reason)

    def ask(self) -> bool:
        self.form.addRow(self._reason)
        self.form.addRow(self._buttons)
        self._show_reason()
        self._box.selectAll()
        self._box.setFocus()
        is_accepted = bool(self.exec())
        self.deleteLater()
        return is_accepted

    def _show_reason(self) -> None:
        try:
            self._check(self._box.text())
            self._reason.clear()
        except InputError as error:
            self._reason.setText(str(error))
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(not self._reason.text())


def ask_for_scenario(parent: QWidget, controller: ScenarioController) -> None:
    """What is selected can be closed at once, since that is the commonest scenario."""
    network, chosen = controller.document.committed, controller.document.selection
    is_closed = network.node_table.closed[chosen.nodes], network.arc_table.closed[chosen.arcs]
    is_base = network.scenario is None
    if is_base:
        chosen = Selection(chosen.nodes, chosen.arcs)
    else:
        chosen = Selection(chosen.nodes[~is_closed[0]], chosen.arcs[~is_closed[1]])
    where = "here, but not in the base" if is_base and any(map(any, is_closed)) else "in it"
    closes = QCheckBox(f"&Close {as_menu_text(_describe(network, chosen))} {where}")
    closes.setChecked(len(chosen) == 1)
    keeps = QCheckBox(f"&Keep the changes of {as_menu_text(quoted(network.scenario or ''))}")
    keeps.setChecked(True)
    name = named(QLineEdit(), "Name")

    def choices() -> tuple[Selection, bool]:
        return chosen if closes.isChecked() else Selection(), keeps.isChecked()

    def suggest_name() -> None:
        if not name.isModified():
            name.setText(controller.suggested_name(*choices()))

    suggest_name()
    dialog = _CheckedDialog(parent, "New scenario", name, partial(checked_name, network))
    text = "Numbers that you change in it, and nodes and arcs that you close, leave the base alone."
    dialog.form.addRow(plain_label(text))
    dialog.form.addRow("&Name", name)
    for box, is_offered in ((keeps, not is_base), (closes, bool(chosen))):
        box.toggled.connect(suggest_name)
        if is_offered:
            dialog.form.addRow(box)
    if dialog.ask():
        controller.add(name.text(), *choices())


def ask_for_new_name(parent: QWidget, controller: ScenarioController) -> None:
    old, network = controller.current or "", controller.document.committed
    name = named(QLineEdit(old), "Name")
    dialog = _CheckedDialog(
        parent,
        "Rename scenario",
        name,
        lambda new: new.strip() == old or checked_name(network, new),
    )
    dialog.form.addRow("&Name", name)
    if dialog.ask():
        controller.rename(name.text())


def ask_for_scaling(parent: QWidget, document: Document) -> None:
    """Scale the selection, or the whole network if nothing is selected."""
    network, chosen = document.committed, document.selection
    scope = _describe(network, chosen) or "the whole network, since nothing is selected"
    if not chosen:
        chosen = Selection(*(np.arange(len(table_of(network, kind))) for kind in KINDS))
    if not (choices := _scalable(network, chosen)):
        document.refused.emit(InputError("There is no supply, cost or capacity here to scale."))
        return
    values, percent = named(QComboBox(), "Values"), named(QLineEdit("+10"), "Percentage")
    values.addItems(list(choices))
    dialog = _CheckedDialog(parent, "Scale by a percentage", percent, _factor_of)
    text = f"This changes {scope}."
    if network.problem_type.has_commodities:
        text += " Where a commodity's supply equals its demand, the two change together."
    dialog.form.addRow(plain_label(text))
    dialog.form.addRow("&Values", values)
    dialog.form.addRow("Change in &%", percent)
    if dialog.ask():
        title, factor = values.currentText(), _factor_of(percent.text())
        document.apply(f"Scale {title.lower()}", partial(choices[title], factor=factor))


def _scalable(network: Network, chosen: Selection) -> dict[str, Scale]:
    """By title, the edits that scale what the problem uses and the chosen items have."""
    choices = _scalable_amounts(network, chosen)
    for title, node_column, arc_column in (
        ("Costs", "cost", "cost"),
        ("Capacities", "capacity", "upper"),
        ("Fixed costs", "fixed_cost", "fixed_cost"),
    ):
        feature = ArcTable.schema()[arc_column].feature
        nodes = np.intersect1d(chosen.nodes, network.node_table.filled_rows(node_column))
        arcs = np.intersect1d(chosen.arcs, network.arc_table.filled_rows(arc_column))
        if feature is not None and network.problem_type.heeds(feature) and len(nodes) + len(arcs):
            choices[title] = partial(scale_values, nodes=nodes, arcs=arcs, column=node_column)
    return choices


def _scalable_amounts(network: Network, chosen: Selection) -> dict[str, Scale]:
    problem, choices = network.problem_type, dict[str, Scale]()
    if problem.has_commodities:
        names, commodities = set(network.node_table.name[chosen.nodes]), network.extras.commodities
        amounts = [b for each in commodities for node, b in each.supply.items() if node in names]
        for title, sign in (("Demands", -1), ("Supplies", 1)):
            if any(0 < sign * amount < INFINITY for amount in amounts):
                choices[title] = partial(scale_commodities, nodes=chosen.nodes, sign=sign)
    elif problem.has_supplies:
        ranges = all_ranges(network)
        for title, nodes in (
            ("Demands", [node for node in chosen.nodes.tolist() if ranges[node][0] < 0]),
            ("Supplies", [node for node in chosen.nodes.tolist() if ranges[node][1] > 0]),
        ):
            if nodes:
                choices[title] = partial(scale_values, nodes=nodes, arcs=[], column="supply")
    elif problem.has_requirements:
        needs = network.requirement_table
        at_nodes = np.isin(needs.tail, chosen.nodes) | np.isin(needs.head, chosen.nodes)
        if len(rows := np.union1d(chosen.requirements, np.flatnonzero(at_nodes))):
            choices["Requirements"] = partial(scale_requirements, rows=rows)
    return choices


def _factor_of(text: str) -> Number:
    """
    >>> _factor_of("+10 %"), _factor_of("-100")
    (Fraction(11, 10), 0)
    """
    try:
        percent = parse_finite(text.strip().removesuffix("%").strip())
    except InputError:
        raise InputError("Type a percentage, such as 10 or -2.5.") from None
    if percent < -100:
        raise InputError("A value cannot fall by more than 100%.")
    return ratio(100 + percent, 100)


def _describe(network: Network, chosen: Selection) -> str:
    nodes, arcs = chosen.nodes, chosen.arcs
    if len(nodes) + len(arcs) == len(chosen) == 1:
        return network.node_name(nodes[0]) if len(nodes) else network.arc_name(arcs[0])
    counts = {f"selected {kind}": len(chosen.rows(kind)) for kind in KINDS}
    return " and ".join(pluralise(count, kind) for kind, count in counts.items() if count)
