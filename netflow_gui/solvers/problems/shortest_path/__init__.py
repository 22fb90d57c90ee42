"""The distances from one source, and the shortest route to a sink."""
