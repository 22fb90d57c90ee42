"""Finding commands by the words of their names, places and descriptions."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

_SMALL_WORDS = frozenset(("a", "an", "the", "of", "to"))
_OTHER_SPELLINGS = {"colour": "color", "mise": "mize", "practise": "practice"}


@dataclass(frozen=True)
class Entry:
    """A command, a problem, a method, one of its rules or an example."""

    title: str
    place: str
    description: str
    run: Callable[[], object]
    keys: str = ""
    why_unavailable: str = ""
    is_checked: bool = False


def matches(entries: Iterable[Entry], query: str) -> list[Entry]:
    """The entries in which each word of the query begins a word, the best first."""
    typed = _words(query)
    wanted = [word for word in typed if word not in _SMALL_WORDS] or typed

    def missing_from(text: str) -> int:
        forms = [form for word in _words(text) for form in _forms(word)]
        return sum(not any(form.startswith(start) for form in forms) for start in wanted)

    def rank(entry: Entry) -> tuple[object, ...]:
        return (
            _words(entry.title) != typed,
            missing_from(entry.title),
            bool(entry.why_unavailable),
            missing_from(f"{entry.title} {entry.place}"),
        )

    found = (e for e in entries if not missing_from(f"{e.title} {e.place} {e.description}"))
    return sorted(found, key=rank)


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text.casefold())


def _forms(word: str) -> list[str]:
    """The word's plural, of which the singular is a beginning, in each spelling."""
    others = [word.replace(*pair) for pair in _OTHER_SPELLINGS.items() if pair[0] in word]
    return [f"{each}s" for each in (word, *others)]
