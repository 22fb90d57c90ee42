"""The tables of nodes, arcs, routes and sensitivity, and what all tables share."""
