"""Solving in a thread, and playing back the steps."""
