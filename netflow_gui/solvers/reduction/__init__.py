"""From the user's network to the plainer one that a method works on."""
