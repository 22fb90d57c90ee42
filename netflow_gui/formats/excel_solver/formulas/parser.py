"""Parsing a formula into a tree, in which names and references are already resolved."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import parse_finite
from netflow_gui.base.phrases import quoted
from netflow_gui.formats.excel_solver.formulas.cells import WorkbookCells
from netflow_gui.formats.excel_solver.formulas.values import Area, Cell, FormulaError, Scalar

UNION = ","
_LEVELS = ((UNION,), ("=", "<>", "<", ">", "<=", ">="), ("&",), ("+", "-"), ("*", "/"), ("^",))
"""The operators between two operands, from the weakest to the strongest."""
_MAX_DEPTH = 40
_READ_ANY_CELL = frozenset({"INDIRECT", "OFFSET"})
_READ_NO_VALUE = frozenset({"ROW", "COLUMN", "ROWS", "COLUMNS", "FORMULATEXT"})


@dataclass(frozen=True)
class Constant:
    value: Scalar | list[list[Scalar]]


@dataclass(frozen=True)
class Call:
    name: str
    arguments: list["Expression"]


@dataclass(frozen=True)
class Chain:
    """Operands with operators of one strength between them, which apply from left to right."""

    operands: list["Expression"]
    operators: list[str]


Expression: TypeAlias = Constant | Area | Call | Chain


def parse(text: str, cell: Cell, workbook: WorkbookCells, depth: int = 0) -> Expression:
    """Parse a formula that stands in `cell`.

    Raises FormulaError if it cannot be told which cells the formula reads.
    """
    return _Parser(text, cell, workbook, depth).formula()


def precedents(expression: Expression) -> Iterator[Area]:
    """The areas whose values the expression may read."""
    if isinstance(expression, Area):
        yield expression
    elif isinstance(expression, Chain):
        for operand in expression.operands:
            yield from precedents(operand)
    elif isinstance(expression, Call) and expression.name not in _READ_NO_VALUE:
        for argument in expression.arguments:
            yield from precedents(argument)


class _Parser:
    def __init__(self, text: str, cell: Cell, workbook: WorkbookCells, depth: int):
        from openpyxl.formula.tokenizer import Tokenizer, TokenizerError  # It is slow to import.

        self._cell, self._workbook, self._depth = cell, workbook, depth
        self._unreadable = FormulaError(f"has a formula that cannot be read, {quoted(text)}")
        workbook.charge(5 * len(text))
        try:
            tokens = Tokenizer("=" + text.strip().removeprefix("=")).items
        except (TokenizerError, IndexError):
            raise self._unreadable from None
        self._tokens = [each for each in reversed(tokens) if each.type != "WHITE-SPACE"]

    def formula(self) -> Expression:
        expression = self._chain(0)
        if self._tokens:
            raise self._unreadable
        return expression

    def _take(self, kind: str, *texts: str) -> str:
        """Remove and return the next token, if it is of that kind and one of those texts."""
        if self._tokens and self._tokens[-1].type == kind and self._tokens[-1].value in texts:
            return self._tokens.pop().value
        return ""

    def _chain(self, level: int) -> Expression:
        if level == len(_LEVELS):
            return self._signed()
        operands, operators = [self._chain(level + 1)], []
        while operator := self._take("OPERATOR-INFIX", *_LEVELS[level]):
            operators.append(operator)
            operands.append(self._chain(level + 1))
        return Chain(operands, operators) if operators else operands[0]

    def _signed(self) -> Expression:
        factors: list[Expression] = []
        while sign := self._take("OPERATOR-PREFIX", "+", "-"):
            if sign == "-":
                factors.append(Constant(-1))
        self._depth += 1
        if self._depth > _MAX_DEPTH or not self._tokens:
            raise self._unreadable
        operand = self._operand()
        self._depth -= 1
        while self._take("OPERATOR-POSTFIX", "%"):
            factors.append(Constant(parse_finite("0.01")))
        return Chain([operand, *factors], ["*"] * len(factors)) if factors else operand

    def _operand(self) -> Expression:
        token = self._tokens.pop()
        if token.type == "OPERAND":
            if token.subtype == "RANGE":
                return self._reference(token.value)
            return Constant(self._literal(token.value, token.subtype))
        if token.subtype != "OPEN":
            raise self._unreadable
        if token.type == "FUNC":
            return self._call(token.value[:-1].upper().removeprefix("_XLFN."))
        if token.type == "ARRAY":
            return self._array()
        inner = self._chain(0)
        if not self._take("PAREN", ")"):
            raise self._unreadable
        return inner

    def _literal(self, text: str, kind: str) -> Scalar:
        if kind == "TEXT":
            return text[1:-1].replace('""', '"')
        if kind == "LOGICAL":
            return text == "TRUE"
        try:
            return parse_finite(text)
        except InputError:
            return FormulaError(f"holds the error {text}")

    def _call(self, name: str) -> Call:
        if name in _READ_ANY_CELL or ":" in name:
            raise FormulaError(f"uses {name}, which may read any cell")
        arguments: list[Expression] = []
        while not self._take("FUNC", ")"):
            if arguments and not self._take("SEP", ","):
                raise self._unreadable
            is_omitted = self._tokens and self._tokens[-1].value in (",", ")")
            arguments.append(Constant(None) if is_omitted else self._chain(1))
        return Call(name, arguments)

    def _array(self) -> Constant:
        rows: list[list[Scalar]] = [[]]
        while not self._take("ARRAY", "}"):
            sign = self._take("OPERATOR-PREFIX", "-")
            if not self._tokens or (token := self._tokens.pop()).type != "OPERAND":
                raise self._unreadable
            rows[-1].append(self._literal(sign + token.value, token.subtype))
            if self._take("SEP", ",", ";") == ";":
                rows.append([])
        if not rows[0] or len(set(map(len, rows))) > 1:
            raise self._unreadable
        return Constant(rows)

    def _reference(self, text: str) -> Expression:
        workbook, cell = self._workbook, self._cell
        sheet, rest = workbook.split_sheet(text, cell.sheet)
        if sheet is not None:
            if area := workbook.area(sheet, rest):
                return area
            if (definition := workbook.definition(rest, sheet)) is not None:
                return parse(definition, cell, workbook, self._depth)
            if area := workbook.table_area(rest, cell.row):
                return area
        is_other_file = sheet is None and "[" in text
        if not is_other_file and (":" in text or "[" in text):
            raise FormulaError(f"has the reference {quoted(text)}, which cannot be followed")
        return Constant(FormulaError(f"refers to {quoted(text)}, which is not in the workbook"))
