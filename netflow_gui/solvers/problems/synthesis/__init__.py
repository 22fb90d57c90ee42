"""Network synthesis: the cheapest capacities that meet each requirement, one at a time."""
