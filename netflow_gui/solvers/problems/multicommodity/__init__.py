"""Many commodities that share the capacities of one network."""
