"""Matrices: tables with origins along one side, destinations along the other, and routes within."""
