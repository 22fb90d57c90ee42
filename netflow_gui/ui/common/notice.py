"""A message for the banner above the drawing."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

Severity: TypeAlias = Literal["good", "bad", "warning", "busy"]


@dataclass(frozen=True)
class Offer:
    """A button beside a message."""

    title: str
    accept: Callable[[], object]


@dataclass(frozen=True)
class Notice:
    """A message with its severity, its warnings and its buttons."""

    severity: Severity
    text: str
    details: tuple[str, ...] = ()
    offers: tuple[Offer, ...] = ()
    is_lasting: bool = False
    """Whether it stays so long that the drawing should move out from under it."""
    exact_text: str = ""
    """The exact values of the numbers that the text has rounded."""

    @property
    def words(self) -> tuple[str, ...]:
        """Its texts and its buttons' titles, which tell whether the banner must change."""
        return self.text, self.exact_text, *self.details, *(offer.title for offer in self.offers)
