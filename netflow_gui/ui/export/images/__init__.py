"""Exporting a figure as SVG, PDF, PNG or TikZ, and a run as a GIF."""
