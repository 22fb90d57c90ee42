"""Painting a scene and its legend with QPainter."""
