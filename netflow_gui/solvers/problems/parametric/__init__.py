"""The maximum flow as a function of ε, when the capacities are a + bε."""
