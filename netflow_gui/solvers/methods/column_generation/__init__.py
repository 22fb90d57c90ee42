"""Multi-commodity flow by column generation over paths. `solve.py` is the entry point."""
