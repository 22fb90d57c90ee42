"""JSON whose numbers never pass through a float."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from json.encoder import encode_basestring, encode_basestring_ascii
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import MAX_DIGITS, format_number, is_decimal
from netflow_gui.base.phrases import quoted
from netflow_gui.formats.common.limits import MAX_DEPTH
from netflow_gui.formats.common.text import line_at

_BATCH = 60_000
"""In characters."""
_SHORT_INTEGER = 10**MAX_DIGITS
_SPACE = re.compile(r"[\s,:]*")


@dataclass(frozen=True)
class Spelling:
    """A number as the file spells it."""

    text: str

    def __str__(self) -> str:
        return self.text


class Repeated(dict[str, Any]):
    """An object that gives `field` more than once."""

    field: str


class Batches:
    """A long list that is parsed about a thousand items at a time, as it is gone through.

    That is quicker than all at once, needs less memory, and lets other threads run.
    """

    def __init__(self, text: str, begin: int, end: int):
        self._text, self._begin, self._end = text, begin, end

    def __iter__(self) -> Iterator[list[Any]]:
        begin = self._begin
        while begin < self._end:
            # A line break cannot be part of a string, and a cut at the wrong depth does not parse.
            end = self._text.find("},\n", begin + _BATCH, self._end) + 1 or self._end
            batch = loads(f'{{"": [{self._text[begin:end]}]}}')
            if isinstance(batch, Repeated) or len(batch) > 1 or not batch[""]:
                raise InputError("The JSON is broken.")
            yield batch[""]
            begin = end + 1


def loads_in_batches(text: str, keys: Iterable[str]) -> dict[str, Any] | None:
    """With `Batches` for those of the fields that are long and laid out as this program does.

    Errors name no true place, so the caller should go back to `loads` for them.
    """
    found, rest, offset = dict[str, Batches](), "", 0
    for key in keys:
        begin = text.find(opening := f'\n "{key}": [\n', offset)
        if begin >= 0 and (end := text.find("\n ]", begin)) > begin + _BATCH:
            begin += len(opening)
            found[key] = Batches(text, begin, end)
            rest, offset = f"{rest}{text[offset:begin]}NaN", end
    top = loads(rest + text[offset:]) if found else None
    if not isinstance(top, dict) or any(top.get(key) != [Spelling("NaN")] for key in found):
        return None
    return as_object(top, "It") | found


def loads(text: str) -> Any:
    try:
        return _flat(text) or _DECODER.decode(text)
    except json.JSONDecodeError as error:
        place = f"Line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: the JSON is broken. {_explain(error)}.") from None
    except RecursionError:
        raise _too_deep() from None


def dumps(value: Any, *, ascii_only: bool = False) -> str:
    """One line. A number that no decimal spells becomes a string, such as "1/3" or "inf"."""
    quote = encode_basestring_ascii if ascii_only else encode_basestring
    # An answer repeats each of its numbers many times, as the same object. Each is kept, or
    # another could take its id.
    spelt: dict[int, tuple[str, object]] = {}

    def spell(value: Any) -> str:
        if id(value) in spelt:
            return spelt[id(value)][0]
        kind = type(value)
        if kind is str:
            return quote(value)
        if kind is int or kind is Fraction or isinstance(value, float):
            text = format_number(value)
            spelt[id(value)] = text if kind is int or is_decimal(value) else f'"{text}"', value
            return spelt[id(value)][0]
        if isinstance(value, list | tuple):
            return f"[{', '.join(spell_each(value))}]"
        if isinstance(value, dict | Mapping):
            pairs = zip(map(quote, value), map(spell, value.values()), strict=True)
            return f"{{{', '.join(map(': '.join, pairs))}}}"
        return value.text if kind is Spelling else json.dumps(value, ensure_ascii=ascii_only)

    def spell_each(values: Sequence[Any]) -> Iterator[str]:
        kinds = set(map(type, values))
        if kinds == {int} and max(map(abs, values)) < _SHORT_INTEGER:
            return map(str, values)
        return map(quote if kinds == {str} else spell, values)

    return spell(value)


def as_object(value: Any, what: str) -> dict[str, Any]:
    if isinstance(value, Repeated):
        raise InputError(f"the field {quoted(value.field)} is given twice.")
    if not isinstance(value, dict):
        raise InputError(f"{what} must be an object in braces.")
    return value


def check_writable(value: Any, depth: int = 0) -> None:
    """Refuse a value that could be read but not written back whole."""
    if depth > MAX_DEPTH:
        raise _too_deep()
    if isinstance(value, dict):
        value = list(as_object(value, "a value").values())
    for item in value if isinstance(value, list) else ():
        check_writable(item, depth + 1)


def line_of(text: str, path: Sequence[str | int]) -> int:
    """The line on which the value at `path` begins, in a text that `loads` accepts."""

    def past(offset: int) -> tuple[Any, int]:
        value, end = _DECODER.raw_decode(text, offset)
        return value, next_token(end)

    def next_token(offset: int) -> int:
        space = _SPACE.match(text, offset)
        return space.end() if space else offset

    offset = next_token(0)
    for part in path:
        offset = next_token(offset + 1)
        if isinstance(part, int):
            for _ in range(part):
                _, offset = past(offset)
        else:
            key, offset = past(offset)
            while key != part:
                key, offset = past(past(offset)[1])
    return line_at(text, offset)


def _flat(text: str) -> dict[str, Any] | None:
    """An object with lists of flat objects, read without the slow check of each for repeats.

    If it has a field for every colon of the text, none can have been given twice.
    """
    try:
        top = json.loads(text, parse_float=Spelling, parse_constant=Spelling)
    except ValueError:
        return None
    if not isinstance(top, dict):
        return None
    lists = [value for value in top.values() if isinstance(value, list)]
    if any(set(map(type, items)) - {dict} for items in lists):
        return None
    fields = len(top) + sum(sum(map(len, items)) for items in lists)
    return top if fields == text.count(":") else None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) == len(pairs):
        return fields
    repeated, seen = Repeated(fields), set[str]()
    for key, _ in pairs:
        if key in seen:
            repeated.field = key
        seen.add(key)
    return repeated


def _integer(text: str) -> int | Spelling:
    """int() refuses thousands of digits in a way that names no place."""
    return int(text) if len(text) <= MAX_DIGITS else Spelling(text)


def _explain(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not after:
        return "The file ends too soon"
    if (before.endswith(",") and after[0] in "]}") or "trailing comma" in error.msg:
        return "Remove the comma before the closing bracket"
    return error.msg.removesuffix(" at").removesuffix(" starting")


def _too_deep() -> InputError:
    return InputError(f"The JSON is nested more than {MAX_DEPTH} deep.")


_DECODER = json.JSONDecoder(
    object_pairs_hook=_object, parse_int=_integer, parse_float=Spelling, parse_constant=Spelling
)
