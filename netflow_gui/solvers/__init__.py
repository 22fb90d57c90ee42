"""The methods, the steps that they yield, and the proofs of their answers."""
