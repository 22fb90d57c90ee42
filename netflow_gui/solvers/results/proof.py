"""What the proofs of all problems share."""

PROVING = "Checking the proof"


class ProofError(Exception):
    """An answer failed its proof. That is a fault of the program, and never of the input."""

    @property
    def message(self) -> str:
        return f"The answer failed its proof, and is not shown: {self}."


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise ProofError(otherwise)
