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
    severity: Severity
    text: str
    details: tuple[str, ...] = ()
    offer: Offer | None = None
    is_lasting: bool = False
    """Whether it stays long enough for the drawing to make room."""

    @property
    def words(self) -> tuple[str, str]:
        return self.text, self.offer.title if self.offer else ""
