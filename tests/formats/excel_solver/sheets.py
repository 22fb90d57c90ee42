"""Writing a workbook with a Solver model, and solving the same model without reading it back."""

import io
import math
from collections import Counter
from dataclasses import dataclass, field

import highspy
import openpyxl
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName

RELATIONS = {"<=": 1, "=": 2, ">=": 3, "int": 4, "bin": 5, "dif": 6}


def store_model(page, changing, objective, constraints, maximise=False, **settings):
    """Each constraint is (left, relation, right). A reference is given without its sheet."""

    def reference(text):
        parts = str(text).split(",")
        return ",".join(f"'{page.title}'!{p}" if p[0].isupper() else p for p in parts)

    names = {"adj": reference(changing), "opt": reference(objective), "typ": 1 if maximise else 2}
    names |= {"neg": 1, "num": len(constraints), **settings}
    for number, (left, relation, right) in enumerate(constraints, 1):
        names[f"lhs{number}"], names[f"rel{number}"] = reference(left), RELATIONS[relation]
        names[f"rhs{number}"] = reference(right)
    for name, value in names.items():
        page.defined_names[f"solver_{name}"] = DefinedName(f"solver_{name}", attr_text=str(value))


def saved(book):
    book.save(data := io.BytesIO())
    return data.getvalue()


def book_of(rows, *model, **settings):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    store_model(book.active, *model, **settings)
    return book


@dataclass
class Sum:
    """A formula's text beside what it means: a multiple of each changing cell, and of "" for 1."""

    text: str
    terms: Counter = field(default_factory=Counter)

    def __add__(self, other):
        terms = Counter(self.terms)
        terms.update(other.terms)
        return Sum(f"{self.text}+{other.text}", terms)

    def __sub__(self, other):
        return Sum(f"{self.text}-({other.text})", (self + other * -1).terms)

    def __mul__(self, other):
        """`other` is a number, or a Sum without changing cells."""
        text, factor = (other.text, other.terms[""]) if isinstance(other, Sum) else (other, other)
        terms = Counter({key: value * factor for key, value in self.terms.items()})
        return Sum(f"({self.text})*{text}", terms)


class ModelSheet:
    """A sheet at a random place and orientation, which records the linear model that it spells."""

    def __init__(self, rng):
        self.rng, self.book = rng, openpyxl.Workbook()
        self.page = self.book.active
        self.page.title = rng.choice(["Plan", "My plan", "P1 Q2"])
        self.is_turned, self._corner = rng.random() < 0.4, (rng.randint(1, 4), rng.randint(1, 30))
        self.changing, self.areas, self.constraints, self.rows = [], [], [], []
        self.integers, self.settings = {}, {}

    def address(self, row, column):
        row, column = (column, row) if self.is_turned else (row, column)
        return f"{get_column_letter(column + self._corner[1])}{row + self._corner[0]}"

    def put(self, row, column, value):
        """Write a label, a number or a Sum, and return a reference to the cell."""
        address = self.address(row, column)
        if isinstance(value, Sum):
            self.page[address] = f"={value.text}"
            return Sum(address, value.terms)
        self.page[address] = value
        return Sum(address, Counter({"": 0 if isinstance(value, str) else value}))

    def variables(self, row, column, height, width=1):
        cells = [[self.address(row + i, column + j) for j in range(width)] for i in range(height)]
        self.changing += [cell for line in cells for cell in line]
        self.areas.append(f"{cells[0][0]}:{cells[-1][-1]}")
        return [[Sum(cell, Counter({cell: 1})) for cell in line] for line in cells]

    def span(self, cells):
        return f"{cells[0].text}:{cells[-1].text}" if len(cells) > 1 else cells[0].text

    def total(self, cells):
        typed = sum(cells[1:], cells[0])
        return self.rng.choice([typed, Sum(f"SUM({self.span(cells)})", typed.terms)])

    def products(self, numbers, cells):
        parts = [cell * number for cell, number in zip(cells, numbers, strict=True)]
        typed, spans = sum(parts[1:], parts[0]), (self.span(numbers), self.span(cells))
        forms = [typed.text, "SUMPRODUCT({},{})".format(*spans), "SUMPRODUCT({}*{})".format(*spans)]
        return Sum(self.rng.choice(forms), typed.terms)

    def total_if(self, keys, key, cells):
        """The sum of the cells beside which the list `keys` has the value of the cell `key`."""
        chosen = [
            cell
            for each, cell in zip(keys, cells, strict=True)
            if self.page[each.text].value == self.page[key.text].value
        ]
        typed, tested, summed = sum(chosen, Sum("0")), self.span(keys), self.span(cells)
        forms = [
            typed.text,
            f"SUMIF({tested},{key.text},{summed})",
            f"SUMIFS({summed},{tested},{key.text})",
            f"SUMPRODUCT(--({tested}={key.text}),{summed})",
        ]
        return Sum(self.rng.choice(forms), typed.terms)

    def require(self, lefts, relation, rights):
        """`rights` is a number, or a cell for each left one."""
        is_number = not isinstance(rights, list)
        cells = [Sum(str(rights), Counter({"": rights}))] * len(lefts) if is_number else rights
        pairs = list(zip(lefts, cells, strict=True))
        self.rows += [((left - right).terms, relation) for left, right in pairs]
        style = self.rng.random()
        if style < 0.3:
            self.constraints += [(left.text, relation, right.text) for left, right in pairs]
        elif style < 0.5 and not is_number:
            mirrored = {"<=": ">=", ">=": "<=", "=": "="}[relation]
            self.constraints.append((self.span(rights), mirrored, self.span(lefts)))
        else:
            right = rights if is_number else self.span(rights)
            self.constraints.append((self.span(lefts), relation, right))

    def require_integers(self, cells, kind):
        self.integers |= {cell.text: kind for cell in cells}
        self.constraints.append((self.span(cells), kind, '"integer"'))

    def finish(self, objective, maximise=False):
        if self.rng.random() < 0.2:
            objective += self.put(71, 0, self.rng.randint(-50, 50))
        self.objective, self.maximise = self.put(70, 0, objective), maximise
        self.rng.shuffle(self.constraints)
        # Solver leaves a deleted constraint in the names.
        constraints = [*self.constraints, (self.objective.text, "=", 12345)]
        settings = {"num": len(self.constraints), **self.settings}
        store_model(
            self.page, ",".join(self.areas), self.objective.text, constraints, maximise, **settings
        )

    def optimum(self):
        """The objective by HiGHS, or None if there is no optimum."""
        highs, least = highspy.Highs(), -math.inf if self.settings.get("neg") == 2 else 0
        highs.silent()
        highs.setOptionValue("mip_rel_gap", 0)
        for column, cell in enumerate(self.changing):
            highs.addVar(*((0, 1) if self.integers.get(cell) == "bin" else (least, math.inf)))
            highs.changeColCost(column, self.objective.terms[cell] * (-1 if self.maximise else 1))
            if cell in self.integers:
                highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        for terms, relation in self.rows:
            columns = [column for column, cell in enumerate(self.changing) if terms[cell]]
            lower = -math.inf if relation == "<=" else -terms[""]
            upper = math.inf if relation == ">=" else -terms[""]
            values = [terms[self.changing[column]] for column in columns]
            highs.addRow(lower, upper, len(columns), columns, values)
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return highs.getObjectiveValue() * (-1 if self.maximise else 1) + self.objective.terms[""]
