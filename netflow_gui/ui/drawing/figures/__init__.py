"""What to draw for a network, a step or an answer, without pixels or colours."""
