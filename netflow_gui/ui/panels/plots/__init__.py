"""The panels that are drawn with pyqtgraph."""
