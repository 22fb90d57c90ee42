"""Exact numbers, integer arrays, errors and progress reports, which every other package uses."""
