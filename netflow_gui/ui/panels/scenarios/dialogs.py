"""The dialogs that add and rename a scenario, and that scale values by a percentage."""

from collections.abc import Callable
from functools import partial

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
from netflow_gui.base.numbers import Number, parse_finite, ratio
from netflow_gui.base.phrases import pluralise, quoted
from netflow_gui.model.network import Network
from netflow_gui.model.scenarios import checked_name, scale_values
from netflow_gui.model.tables import ArcTable
from netflow_gui.solvers.results.totals import all_ranges
from netflow_gui.ui.common.widgets import as_menu_text, named, ok_or_cancel, plain_label
from netflow_gui.ui.document.document import Document
from netflow_gui.ui.document.selection import Selection
from netflow_gui.ui.session.scenario_controller import ScenarioController

_WIDTH = 420
_SUPPLIES, _DEMANDS = "Supplies", "Demands"
_COLUMNS = {
    _DEMANDS: "supply",
    _SUPPLIES: "supply",
    "Costs": "cost",
    "Capacities": "capacity",
    "Fixed costs": "fixed_cost",
}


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
    chosen = Selection(chosen.nodes, chosen.arcs)
    marks = network.node_table.closed[chosen.nodes], network.arc_table.closed[chosen.arcs]
    reopens = network.scenario is None and any(each.any() for each in marks)
    where = "here, but not in the base" if reopens else "in it"
    closes = QCheckBox(f"&Close {as_menu_text(_describe(network, chosen))} {where}")
    closes.setChecked(len(chosen) == 1)
    name = named(QLineEdit(controller.suggested_name(chosen)), "Name")

    def suggest_name(is_closing: bool) -> None:
        if not name.isModified():
            name.setText(controller.suggested_name(chosen if is_closing else Selection()))

    closes.toggled.connect(suggest_name)
    dialog = _CheckedDialog(parent, "New scenario", name, partial(checked_name, network))
    original = quoted(network.scenario) if network.scenario else "the network as it is now"
    dialog.form.addRow(
        plain_label(
            f"It begins as a copy of {original}. The numbers that you change in it, and the nodes "
            "and arcs that you close, leave the base as it is."
        )
    )
    dialog.form.addRow("&Name", name)
    if chosen:
        dialog.form.addRow(closes)
    if dialog.ask():
        controller.add(name.text(), chosen if closes.isChecked() else Selection())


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
    if not (len(chosen.nodes) or len(chosen.arcs)):
        chosen = Selection(np.arange(len(network.node_table)), np.arange(len(network.arc_table)))
    if not (choices := _scalable(network, chosen)):
        document.refused.emit(InputError("There is no supply, cost or capacity here to scale."))
        return
    values, percent = named(QComboBox(), "Values"), named(QLineEdit("+10"), "Percentage")
    values.addItems(list(choices))
    dialog = _CheckedDialog(parent, "Scale by a percentage", percent, _factor_of)
    dialog.form.addRow(plain_label(f"This changes {scope}."))
    dialog.form.addRow("&Values", values)
    dialog.form.addRow("Change in &%", percent)
    if dialog.ask():
        title = values.currentText()
        edit = partial(
            scale_values,
            nodes=choices[title].nodes,
            arcs=choices[title].arcs,
            column=_COLUMNS[title],
            factor=_factor_of(percent.text()),
        )
        document.apply(f"Scale {title.lower()}", edit)


def _scalable(network: Network, chosen: Selection) -> dict[str, Selection]:
    """By title, the values that the problem uses and that the chosen items have."""
    problem, choices = network.problem_type, {}
    if problem.has_supplies and not problem.has_commodities:
        ranges, nodes = all_ranges(network), chosen.nodes.tolist()
        choices[_DEMANDS] = Selection(node for node in nodes if ranges[node][0] < 0)
        choices[_SUPPLIES] = Selection(node for node in nodes if ranges[node][1] > 0)
    for title, node_column, arc_column in (
        ("Costs", "cost", "cost"),
        ("Capacities", "capacity", "upper"),
        ("Fixed costs", "fixed_cost", "fixed_cost"),
    ):
        feature = ArcTable.schema()[arc_column].feature
        if feature is not None and problem.heeds(feature):
            choices[title] = Selection(
                np.intersect1d(chosen.nodes, network.node_table.filled_rows(node_column)),
                np.intersect1d(chosen.arcs, network.arc_table.filled_rows(arc_column)),
            )
    return {title: items for title, items in choices.items() if items}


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
    if len(nodes) + len(arcs) == 1:
        return network.node_name(nodes[0]) if len(nodes) else network.arc_name(arcs[0])
    counts = (("selected node", len(nodes)), ("selected arc", len(arcs)))
    return " and ".join(pluralise(count, kind) for kind, count in counts if count)
