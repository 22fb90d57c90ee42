"""The interface between the methods and their views: steps, tableaux and practice questions."""
