"""Figures, animations, worked solutions and exercise sheets. None of it needs a window."""
