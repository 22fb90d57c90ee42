"""How a single flow's optimum depends on the costs and capacities."""
