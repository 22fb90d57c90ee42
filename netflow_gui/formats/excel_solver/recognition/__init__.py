"""Finding the network in a linear model. Every step keeps the model's plans and their costs."""
