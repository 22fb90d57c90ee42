"""The labelling procedure that the Ford-Fulkerson, Hitchcock and out-of-kilter methods share."""
