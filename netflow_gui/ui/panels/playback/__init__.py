"""The panels that show and control a run of a method."""
