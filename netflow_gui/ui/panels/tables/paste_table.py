"""A table that takes a block of cells from a spreadsheet."""

from functools import partial

from PySide6.QtGui import QKeyEvent, QKeySequence

from netflow_gui.model.network import Network
from netflow_gui.ui.common.widgets import EditableTable
from netflow_gui.ui.document.document import Document


class PasteTable(EditableTable):
    """Pastes the clipboard's cells from the cursor on, as one step to undo."""

    def __init__(self, name: str, document: Document):
        super().__init__(name, document.refused)
        self._document = document

    def cells_to_paste(self) -> list[list[str]]:
        """The clipboard's cells. If there are none for this table, the window handles Paste."""
        raise NotImplementedError

    def paste_cells(self, cells: list[list[str]], network: Network) -> Network:
        """The network with the cells filled in, the first of them at the cursor."""
        raise NotImplementedError

    def handles_key(self, event: QKeyEvent) -> bool:
        return self._is_paste(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._is_paste(event):
            self._document.apply("Paste", partial(self.paste_cells, self.cells_to_paste()))
        else:
            super().keyPressEvent(event)

    def _is_paste(self, event: QKeyEvent) -> bool:
        return event.matches(QKeySequence.StandardKey.Paste) and bool(self.cells_to_paste())
