"""Writing a linear program in the LP format that HiGHS and other solvers read."""

from collections.abc import Iterator

from netflow_gui.base.linear_program import LinearProgram, Terms, is_short
from netflow_gui.base.numbers import INFINITY, Number, format_number, magnitude
from netflow_gui.base.phrases import join_names
from netflow_gui.formats.common.exact_json import dumps

_TERMS_A_LINE = 6
_INFINITE_TO_SOLVERS = 10**20


def write(program: LinearProgram) -> tuple[bytes, list[str]]:
    writer, warnings = _Writer(), list(program.warnings)
    text = "\n".join(writer.lines(program))
    if writer.has_huge_numbers:
        warnings.append("Solvers take a number of 1e20 or more for infinity.")
    if writer.rounded:
        numbers = join_names(list(writer.rounded), format_number, most=3)
        warnings.append(f"Solvers read floating point, and cannot hold {numbers} exactly.")
    return text.encode("ascii"), warnings


class _Writer:
    """Formats a program, and notes the numbers that a solver will not read as they are meant."""

    def __init__(self) -> None:
        self.rounded: dict[Number, None] = {}
        self.has_huge_numbers = False

    def lines(self, program: LinearProgram) -> Iterator[str]:
        yield from (f"\\ {line}" for line in (program.title, *program.legend))
        for name, label in program.labels.items():
            yield f"\\ {name} is {dumps(label[:30], ascii_only=True)}"
        yield "Maximize" if program.maximises else "Minimize"
        yield f" goal: {self._expression(program.objective)}"
        yield "Subject To"
        for name, terms, sense, bound in program.constraints:
            yield f" {name}: {self._expression(terms)} {sense} {self._number(bound)}"
        yield from ("Bounds", " nothing = 0")
        for variable, (lower, upper) in program.bounds.items():
            if (lower, upper) != (0, INFINITY):
                yield f" {self._number(lower)} <= {variable} <= {self._number(upper)}"
        whole = [name for name in program.bounds if name in program.integers]
        for title, names in (("General", whole), ("Binary", list(program.switches))):
            yield from [title, *(f" {name}" for name in names)] if names else []
        yield "End\n"

    def _expression(self, terms: Terms) -> str:
        parts = [
            f"{'-' if a < 0 else '+'} {self._number(magnitude(a))} {name}"
            for name, a in terms.items()
            if a
        ]
        starts = range(0, len(parts), _TERMS_A_LINE)
        return "\n  ".join(" ".join(parts[at : at + _TERMS_A_LINE]) for at in starts) or "0 nothing"

    def _number(self, number: Number) -> str:
        self.has_huge_numbers |= _INFINITE_TO_SOLVERS <= magnitude(number) < INFINITY
        if is_short(number):
            return format_number(number)
        self.rounded[number] = None
        return repr(float(number))
