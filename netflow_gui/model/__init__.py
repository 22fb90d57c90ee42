"""Exact numbers, the network, its edits and its rules. Nothing here knows a file or a method."""
