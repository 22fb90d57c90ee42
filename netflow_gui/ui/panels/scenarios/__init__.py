"""Scenarios in the window: the bar above the canvas, its dialogs, and the comparison."""
