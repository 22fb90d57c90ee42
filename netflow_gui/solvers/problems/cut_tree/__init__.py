"""The maximum flows between all pairs of nodes, as a tree of n − 1 minimum cuts."""
