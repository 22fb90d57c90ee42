"""Asking for the two ends of a new arc, for those who work by keyboard."""

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QWidget

from netflow_gui.model.network import Network
from netflow_gui.ui.common.widgets import named, ok_or_cancel


def ask_for_ends(
    parent: QWidget, action: str, network: Network, first: list[int]
) -> list[int] | None:
    """Typing a name's first letters picks it. `first` are the rows to begin with."""
    dialog, boxes = QDialog(parent), list[QComboBox]()
    dialog.setWindowTitle(action)
    form = QFormLayout(dialog)
    for title, row in zip(("From", "To"), [*first, 0, 0], strict=False):
        boxes.append(box := named(QComboBox(minimumContentsLength=20), title))
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.addItems(network.node_table.name.tolist())
        box.setCurrentIndex(row)
        form.addRow(f"&{title} node", box)
    form.addRow(ok_or_cancel(dialog))
    ends = [box.currentIndex() for box in boxes] if dialog.exec() else None
    dialog.deleteLater()
    return ends
