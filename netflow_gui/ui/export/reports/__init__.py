"""Worked solutions and exercise sheets as PDF, HTML or LaTeX."""
