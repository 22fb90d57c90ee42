"""DIMACS files of the minimum cost, maximum flow and assignment problems."""
