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
    """A message with its severity, its warnings and perhaps a button."""

    severity: Severity
    text: str
    details: tuple[str, ...] = ()
    offer: Offer | None = None
    is_lasting: bool = False
    """Whether it stays so long that the drawing should move out from under it."""

    @property
    def words(self) -> tuple[str, str]:
        return self.text, self.offer.title if self.offer else ""
