"""What scripts and notebooks get beyond solving: tables by name, and pictures."""
