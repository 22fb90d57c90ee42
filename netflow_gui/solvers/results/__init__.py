"""What a solve gives back: solutions, their proofs' common parts, and the public result."""
