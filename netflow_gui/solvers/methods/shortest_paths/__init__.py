"""The methods for shortest paths: Dijkstra's, Bellman and Ford's, and their compiled forms."""
