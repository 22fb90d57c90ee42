"""The main window, which wires all parts together, and the command that starts it."""
