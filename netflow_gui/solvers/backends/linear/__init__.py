"""Solving any linear or integer program with HiGHS, and making the answer exact."""
