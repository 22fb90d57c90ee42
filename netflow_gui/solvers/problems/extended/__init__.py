"""Minimum cost with gains, fixed costs, bundles or whole units."""
