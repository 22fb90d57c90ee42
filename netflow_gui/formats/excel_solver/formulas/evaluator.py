"""Evaluating cells, given a value or a variable for each changing cell."""

import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction

from netflow_gui.base.numbers import Number
from netflow_gui.formats.excel_solver.formulas.cells import WorkbookCells
from netflow_gui.formats.excel_solver.formulas.functions import (
    ARRAY_FUNCTIONS,
    OPERATORS,
    SCALAR_FUNCTIONS,
    CriteriaRange,
    conditional_sum,
    flat,
    shape,
)
from netflow_gui.formats.excel_solver.formulas.parser import (
    UNION,
    Call,
    Chain,
    Constant,
    Expression,
    parse,
    precedents,
)
from netflow_gui.formats.excel_solver.formulas.values import (
    Area,
    Array,
    Cell,
    FormulaError,
    Linear,
    Scalar,
    known,
    product,
    total,
)

_TAKE_ARRAYS = frozenset({"SUMPRODUCT", "MMULT"})
"""Within these, an operator applies to whole ranges also in an ordinary formula."""
_MAX_DENOMINATOR = 100


class Evaluator:
    """A formula that no changing cell reaches has its stored value, whatever functions it uses."""

    def __init__(self, workbook: WorkbookCells, changing: Mapping[Cell, Scalar]):
        self.workbook = workbook
        self._values = dict(changing)
        self._dependent: set[Cell | Area] = set(changing)
        self._visited: set[Cell | Area] = set(changing)
        self._expressions: dict[Cell, Expression] = {}
        self._arrays: dict[Area, Array] = {}
        self._array_results: dict[Area, Array] = {}
        self._criteria: dict[Area, CriteriaRange] = {}

    def value(self, cell: Cell) -> Scalar:
        self._prepare(cell)
        return self._prepared_value(cell)

    def is_dependent(self, cell: Cell) -> bool:
        """Whether the cell is a changing cell, or has a formula that may read one."""
        self._prepare(cell)
        return cell in self._dependent

    def values(self, expression: Expression, cell: Cell) -> list[Scalar]:
        """The values of a formula that stands in no cell, row by row."""
        for area in precedents(expression):
            self._prepare(area)
        return list(flat(self._evaluate(expression, cell, is_array=True)))

    def _prepare(self, start: Cell | Area) -> None:
        """Evaluate all that `start` reads, inputs first. Chains are too long for recursion."""
        stack: list[tuple[Cell | Area, list[Cell | Area] | None]] = [(start, None)]
        while stack:
            item, inputs = stack.pop()
            if inputs is not None:
                if not self._dependent.isdisjoint(inputs):
                    self._dependent.add(item)
                if isinstance(item, Cell):
                    self._values[item] = self._formula_value(item)
            elif item not in self._visited:
                self._visited.add(item)
                if isinstance(item, Area) or item in self.workbook.formulas(item.sheet):
                    inputs = list(self._inputs(item))
                    stack += [(item, inputs), *((each, None) for each in inputs)]

    def _inputs(self, item: Cell | Area) -> Iterator[Cell | Area]:
        if isinstance(item, Area):
            self.workbook.charge(3 * item.size)
            formulas = self.workbook.formulas(item.sheet)
            yield from (cell for cell in item.cells() if cell in formulas or cell in self._values)
            return
        text = self.workbook.formulas(item.sheet)[item].text
        try:
            self._expressions[item] = parse(text, item, self.workbook)
        except FormulaError as error:
            self._expressions[item] = Constant(error)
            self._dependent.add(item)
        yield from precedents(self._expressions[item])

    def _prepared_value(self, cell: Cell) -> Scalar:
        if cell in self._values:
            return self._values[cell]
        if cell not in self.workbook.formulas(cell.sheet):
            return self.workbook.stored(cell)
        raise _CircularReference("is part of a circular reference")

    def _formula_value(self, cell: Cell) -> Scalar:
        try:
            value = self._calculate(cell)
        except FormulaError as error:
            value = error.with_traceback(None)
        if isinstance(value, FormulaError):
            value.cell = value.cell or cell
        if isinstance(value, _CircularReference):
            self._dependent.add(cell)
        if cell in self._dependent:
            return 0 if value is None else value
        return self._constant(cell, value)

    def _calculate(self, cell: Cell) -> Scalar:
        expression = self._expressions.pop(cell)
        filled = self.workbook.formulas(cell.sheet)[cell].array
        if filled is None:
            return self._single(expression, cell)
        if filled not in self._array_results:
            self._array_results[filled] = self._evaluate(expression, cell, is_array=True)
        row, column = cell.row - filled.rows[0], cell.column - filled.columns[0]
        return _element(self._array_results[filled], row, column)

    def _constant(self, cell: Cell, calculated: Scalar) -> Scalar:
        """The stored value, or the simple fraction of which it is the rounded form."""
        stored = self.workbook.stored(cell)
        if isinstance(calculated, Linear):
            calculated = known(calculated)
        if stored is None or (stored == 0 and self.workbook.package.is_uncalculated):
            return calculated
        if isinstance(calculated, int | Fraction) and isinstance(stored, int | Fraction):
            is_simple = (calculated * 10**9).denominator <= _MAX_DENOMINATOR
            if is_simple and is_close(calculated, stored, 1e-12):
                return calculated
        return stored

    def _single(self, expression: Expression, cell: Cell) -> Scalar:
        """Where one value is wanted, a range gives its cell in the formula's own row or column."""
        if not isinstance(expression, Area):
            return self._evaluate(expression, cell, is_array=False)[0][0]
        rows, columns = expression.rows, expression.columns
        row = rows[0] if len(rows) == 1 else cell.row
        column = columns[0] if len(columns) == 1 else cell.column
        if row not in rows or column not in columns:
            raise FormulaError("has a range where one value is needed")
        return self._prepared_value(Cell(expression.sheet, row, column))

    def _evaluate(self, expression: Expression, cell: Cell, is_array: bool) -> Array:
        if isinstance(expression, Constant):
            value = expression.value
            return value if isinstance(value, list) else [[value]]
        if isinstance(expression, Area):
            return self._array(expression)
        if isinstance(expression, Call):
            try:
                return self._call(expression, cell, is_array)
            except TypeError:
                raise FormulaError(f"gives {expression.name} the wrong arguments") from None
        return self._chain(expression, cell, is_array)

    def _operand(self, expression: Expression, cell: Cell, is_array: bool) -> Array:
        try:
            if is_array:
                return self._evaluate(expression, cell, is_array)
            return [[self._single(expression, cell)]]
        except FormulaError as error:
            return [[error]]

    def _chain(self, chain: Chain, cell: Cell, is_array: bool) -> Array:
        if UNION in chain.operators:
            return [list(flat(*(self._evaluate(each, cell, is_array) for each in chain.operands)))]
        first, *rest = (self._operand(each, cell, is_array) for each in chain.operands)
        if chain.operators[0] in ("+", "-"):
            # Adding all at once saves copying a long sum for each of its terms.
            signs = [1 if operator == "+" else -1 for operator in chain.operators]
            return self._for_each(
                lambda head, *tail: total([head, *map(product, tail, signs)]), [first, *rest]
            )
        for operator, operand in zip(chain.operators, rest, strict=True):
            first = self._for_each(OPERATORS[operator], [first, operand])
        return first

    def _call(self, call: Call, cell: Cell, is_array: bool) -> Array:
        name, arguments = call.name, call.arguments
        if name in SCALAR_FUNCTIONS:
            operands = [self._operand(each, cell, is_array) for each in arguments]
            return self._for_each(SCALAR_FUNCTIONS[name], operands)
        if name in ("SUMIF", "SUMIFS"):
            return self._conditional_sum(call, cell, is_array)
        if name in ("ROW", "COLUMN") and arguments and isinstance(area := arguments[0], Area):
            self.workbook.charge(area.size)
            if name == "ROW":
                return [[row + 1] for row in area.rows]
            return [[column + 1 for column in area.columns]]
        if name not in ARRAY_FUNCTIONS or not arguments:
            raise FormulaError(f"uses {name}, which is not known to be linear")
        arrays = [
            self._evaluate(each, cell, is_array or name in _TAKE_ARRAYS) for each in arguments
        ]
        repeats = len(arrays[-1][0]) if name == "MMULT" else 1
        self.workbook.charge(repeats * sum(map(_weight, flat(*arrays))))
        result = ARRAY_FUNCTIONS[name](*arrays)
        return result if isinstance(result, list) else [[result]]

    def _conditional_sum(self, call: Call, cell: Cell, is_array: bool) -> Array:
        arguments = call.arguments
        if call.name == "SUMIF" and len(arguments) in (2, 3):
            arguments = [arguments[2 if len(arguments) == 3 else 0], *arguments[:2]]
        areas = [each for each in arguments[:1] + arguments[1::2] if isinstance(each, Area)]
        if len(areas) < 2 or 2 * len(areas) != len(arguments) + 1:
            raise FormulaError(f"gives {call.name} something other than ranges")
        summed, *tested = areas
        # Excel takes only the corner of the range to sum, and gives it the shape of the tested one.
        _, top, left = summed.first
        height, width = len(tested[0].rows), len(tested[0].columns)
        if any((len(each.rows), len(each.columns)) != (height, width) for each in tested):
            raise FormulaError("combines ranges of different shapes")
        summed = Area(summed.sheet, range(top, top + height), range(left, left + width))
        self._prepare(summed)
        if summed in self._dependent:
            self._dependent.add(cell)
        for area in tested:
            if area not in self._criteria:
                self._criteria[area] = CriteriaRange(self._array(area))
        ranges, values = [self._criteria[area] for area in tested], self._array(summed)

        def sum_for(*criteria: Scalar) -> Scalar:
            self.workbook.charge(sum(map(len, ranges)) // 10)
            return conditional_sum(values, list(zip(ranges, criteria, strict=True)))

        return self._for_each(sum_for, [self._operand(c, cell, is_array) for c in arguments[2::2]])

    def _array(self, area: Area) -> Array:
        if area not in self._arrays:
            self._arrays[area] = [
                [self._prepared_value(Cell(area.sheet, row, column)) for column in area.columns]
                for row in area.rows
            ]
        return self._arrays[area]

    def _for_each(self, function: Callable[..., Scalar], arrays: list[Array]) -> Array:
        """Apply a function to each element. A single row or column is repeated to fit."""
        height, width = map(max, zip((1, 1), *map(shape, arrays), strict=True))
        self.workbook.charge(height * width * len(arrays))

        def apply(row: int, column: int) -> Scalar:
            try:
                result = function(*(_element(each, row, column) for each in arrays))
            except FormulaError as error:
                return error
            self.workbook.charge(_weight(result))
            return result

        return [[apply(row, column) for column in range(width)] for row in range(height)]


class _CircularReference(FormulaError):
    pass


def is_close(one: Number, other: Number, tolerance: float = 1e-6) -> bool:
    """Whether two numbers agree as far as Solver's floating point can tell."""
    return math.isclose(one, other, rel_tol=tolerance, abs_tol=tolerance)


def _element(array: Array, row: int, column: int) -> Scalar:
    height, width = shape(array)
    row, column = row if height > 1 else 0, column if width > 1 else 0
    if row >= height or column >= width:
        return FormulaError("combines ranges of different shapes")
    return array[row][column]


def _weight(value: Scalar) -> int:
    """A measure of the work and memory that a value takes."""
    if isinstance(value, Linear):
        return 1 + len(value.terms)
    return 1 + len(value) // 8 if isinstance(value, str) else 1
