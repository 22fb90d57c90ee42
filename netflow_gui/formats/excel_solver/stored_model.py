"""Reading the model that Solver or OpenSolver keeps in a sheet's defined names."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from netflow_gui.base.errors import InputError
from netflow_gui.base.numbers import INFINITY, Number
from netflow_gui.base.phrases import join_names
from netflow_gui.formats.excel_solver.formulas.cells import WorkbookCells
from netflow_gui.formats.excel_solver.formulas.evaluator import Evaluator, is_close
from netflow_gui.formats.excel_solver.formulas.parser import UNION, Chain, Expression, parse
from netflow_gui.formats.excel_solver.formulas.values import (
    Area,
    Cell,
    FormulaError,
    Linear,
    Scalar,
    is_amount,
    known_number,
    linear,
    total,
)
from netflow_gui.formats.excel_solver.linear_model import Constraint, LinearModel, Variable

_MAXIMISE, _MINIMISE = 1, 2
_YES, _NO = 1, 2
_AT_MOST, _EQUAL, _AT_LEAST, _INTEGER, _BINARY = 1, 2, 3, 4, 5
_RELATIONS = {_AT_MOST: "<=", _EQUAL: "=", _AT_LEAST: ">="}
_MAX_VARIABLES = 200_000


def sheets_with_models(workbook: WorkbookCells) -> list[str]:
    """The sheets whose changing cells still exist. Of equal models, only the first counts."""
    sheets: dict[frozenset[tuple[str, str]], str] = {}
    for sheet in workbook.package.sheets:
        if changing_areas(workbook, sheet):
            scope = _scope(workbook, sheet)
            names = (
                (name, formula)
                for (owner, name), formula in workbook.names.items()
                if owner == scope and name.startswith("solver_")
            )
            sheets.setdefault(frozenset(names), sheet)
    return list(sheets.values())


def changing_areas(workbook: WorkbookCells, sheet: str) -> list[Area]:
    scope = _scope(workbook, sheet)
    text = workbook.names.get((scope, "solver_adj"))
    with suppress(FormulaError):
        areas = _areas(parse(text, Cell(sheet, 0, 0), workbook)) if text else []
        if areas and (scope is not None or areas[0].sheet == sheet):
            return areas
    return []


def _scope(workbook: WorkbookCells, sheet: str) -> str | None:
    """Some programs store the names for the whole workbook instead of the sheet."""
    return sheet if (sheet, "solver_adj") in workbook.names else None


def _areas(expression: Expression) -> list[Area]:
    """The areas of a reference, or none if the expression is anything else."""
    if isinstance(expression, Chain) and UNION in expression.operators:
        parts = [_areas(each) for each in expression.operands]
        return [area for part in parts for area in part] if all(parts) else []
    return [expression] if isinstance(expression, Area) else []


class StoredModel:
    """One sheet's model, with the plan that its changing cells hold."""

    def __init__(self, workbook: WorkbookCells, sheet: str):
        self.workbook, self.sheet = workbook, sheet
        self.areas = changing_areas(workbook, sheet)
        if (count := sum(area.size for area in self.areas)) > _MAX_VARIABLES:
            raise InputError(f"{count:,} changing cells are over the limit of {_MAX_VARIABLES:,}.")
        self.cells = list(dict.fromkeys(cell for area in self.areas for cell in area.cells()))
        self.plan = [self._stored_number(cell) or 0 for cell in self.cells]
        self.notes: list[str] = []
        self._index = {cell: index for index, cell in enumerate(self.cells)}
        self._evaluator = Evaluator(
            workbook, {cell: Linear({index: 1}) for cell, index in self._index.items()}
        )
        self._stale: dict[str, None] = {}
        self._variables = [Variable(cell, lower=-INFINITY) for cell in self.cells]
        objective = self._objective()
        self.unpriced = [self.cells[key] for key, cost in objective.terms.items() if not cost]
        """The changing cells that the objective multiplies by a blank or by text."""
        self.model = self._model(objective)

    def broken_constraints(self, plan: Sequence[Number]) -> list[str]:
        """The constraints that a value for each changing cell does not meet."""
        broken = []
        for each in self.model.constraints:
            value = Linear(each.terms, each.constant).at(plan)
            if not is_close(value, min(max(value, each.lower), each.upper)):
                broken.append(each.text)
        for cell, variable, value in zip(self.cells, self.model.variables, plan, strict=True):
            if not is_close(value, min(max(value, variable.lower), variable.upper)):
                broken.append(variable.integrality or f"{cell.address} >= 0")
            elif variable.integrality and not is_close(value, round(value)):
                broken.append(variable.integrality)
        return broken

    def objective_in_terms_of(self, cells: Sequence[Cell]) -> Linear:
        """The cost to minimise, with these formula cells as variables after the changing cells."""
        symbols = {cell: Linear({key: 1}) for key, cell in enumerate([*self.cells, *cells])}
        objective = self._expression("solver_opt")
        if objective is None:
            return Linear()
        value = Evaluator(self.workbook, symbols).values(objective, self.cells[0])[0]
        return linear(value).times(-1 if self.model.is_maximum else 1)

    def _model(self, objective: Linear) -> LinearModel:
        is_maximum = self._setting("solver_typ", _MINIMISE) == _MAXIMISE
        costs = objective.times(-1 if is_maximum else 1)
        for key, cost in costs.terms.items():
            self._variables[key].cost = cost
        # Constraints that were deleted stay in the names, after the number that is in use.
        numbers = range(1, self._setting("solver_num", 0) + 1)
        constraints = [each for number in numbers for each in self._constraints(number)]
        self._apply_options(constraints)
        if self._stale:
            self.notes.append(
                f"The values stored in {join_names(list(self._stale), most=4)} are not what their "
                "formulas give. The formulas are used. Recalculate the workbook to check its data."
            )
        return LinearModel(self._variables, constraints, costs.constant, is_maximum)

    def _apply_options(self, constraints: list[Constraint]) -> None:
        if self._setting("solver_neg", _YES) != _NO:
            # The option only applies to the cells that have no lower bound of their own.
            bounded = {
                key
                for each in constraints
                if each.is_direct and len(each.terms) == 1 and each.lower != -INFINITY
                for key in each.terms
            }
            for key, variable in enumerate(self._variables):
                if key not in bounded:
                    variable.lower = 0
        integers = [variable for variable in self._variables if variable.integrality]
        if integers and self._setting("solver_rlx", _NO) == _YES:
            self.notes.append("Solver's option “Ignore Integer Constraints” is on, and is obeyed.")
            for variable in integers:
                variable.integrality = ""

    def _objective(self) -> Linear:
        expression = self._expression("solver_opt")
        if expression is None:
            self.notes.append("The Solver model has no objective, so every plan costs 0.")
            return Linear()
        if self._setting("solver_typ", _MINIMISE) not in (_MAXIMISE, _MINIMISE):
            raise InputError("The Solver model seeks a given value, not a minimum or a maximum.")
        return self._side(expression, "The objective")[0][1]

    def _constraints(self, number: int) -> Iterator[Constraint]:
        left, relation = (
            self._expression(f"solver_lhs{number}"),
            self._setting(f"solver_rel{number}", 0),
        )
        if left is None or not (areas := _areas(left)):
            raise InputError(f"Constraint {number} of the Solver model refers to deleted cells.")
        if relation in (_INTEGER, _BINARY):
            self._require_integers(areas, relation == _BINARY)
            return
        right = self._expression(f"solver_rhs{number}")
        place = f"The constraint on {areas[0].first.address}"
        if relation not in _RELATIONS or right is None:
            raise InputError(f"{place} is not linear, so the Solver model is no network.")
        lefts, rights = self._side(left, place), self._side(right, place)
        if len(rights) not in (1, len(lefts)):
            raise InputError(f"{place} has sides of different sizes.")
        written = self._name(f"solver_rhs{number}") or ""
        written = written.replace(f"'{self.sheet}'!", "").replace(f"{self.sheet}!", "")
        for index, (cell, value) in enumerate(lefts):
            assert cell is not None
            limit_cell, limit = rights[index % len(rights)]
            shown = limit_cell.address if limit_cell else written.replace("$", "")[:60]
            difference = linear(total([value, Linear(limit.terms).times(-1)]))
            yield Constraint(
                {key: each for key, each in difference.terms.items() if each},
                -INFINITY if relation == _AT_MOST else limit.constant,
                INFINITY if relation == _AT_LEAST else limit.constant,
                f"{cell.address} {_RELATIONS[relation]} {shown}",
                constant=difference.constant,
                cell=cell,
                limit_cells=[limit_cell] if limit_cell else [],
                label=value.label or limit.label,
                is_across=len(areas[0].rows) == 1 < len(areas[0].columns),
                is_direct=cell in self._index,
            )

    def _require_integers(self, areas: list[Area], is_binary: bool) -> None:
        self.workbook.charge(sum(area.size for area in areas))
        for cell in (cell for area in areas for cell in area.cells()):
            text = f"{cell.address} = {'binary' if is_binary else 'integer'}"
            if cell not in self._index:
                raise InputError(f"The constraint {text} is about a cell that is no changing cell.")
            variable = self._variables[self._index[cell]]
            variable.integrality = text
            if is_binary:
                variable.lower, variable.upper = 0, 1

    def _side(self, expression: Expression, place: str) -> list[tuple[Cell | None, Linear]]:
        """Each value of the objective or of a constraint's side, with its cell if it has one."""
        try:
            values = self._evaluator.values(expression, self.cells[0])
            cells = [cell for area in _areas(expression) for cell in area.cells()]
            if not cells:
                return [(None, linear(value)) for value in values]
            return [(c, self._checked(c, value)) for c, value in zip(cells, values, strict=True)]
        except FormulaError as error:
            culprit = f"cell {self._shown(error.cell)}" if error.cell else "it"
            raise InputError(
                f"{place} cannot be read as part of a network: {culprit} {error}."
            ) from None

    def _checked(self, cell: Cell, value: Scalar) -> Linear:
        """The stored value tells whether the formula was understood as Excel does."""
        try:
            expression = linear(value)
        except FormulaError as error:
            error.cell = error.cell or cell
            raise
        stored = self._stored_number(cell)
        is_calculated = stored is not None and not self.workbook.package.is_uncalculated
        if is_calculated and not is_close(expression.at(self.plan), stored or 0):
            self._stale[self._shown(cell)] = None
        return expression

    def _shown(self, cell: Cell) -> str:
        return cell.address if cell.sheet == self.sheet else cell.full_address

    def _stored_number(self, cell: Cell) -> Number | None:
        value = self.workbook.stored(cell)
        is_number = is_amount(value) and not isinstance(value, FormulaError)
        return known_number(value) if is_number else None

    def _name(self, name: str) -> str | None:
        return self.workbook.names.get((_scope(self.workbook, self.sheet), name))

    def _expression(self, name: str) -> Expression | None:
        if not (text := self._name(name)):
            return None
        try:
            return parse(text, Cell(self.sheet, 0, 0), self.workbook)
        except FormulaError as error:
            raise InputError(f"The Solver model's {name} {error}.") from None

    def _setting(self, name: str, default: int) -> int:
        text = (self._name(name) or "").strip('=" ')
        return int(text) if text.isdecimal() and len(text) < 9 else default
