"""What a person decides in the tableau of either algorithm."""

from collections.abc import Collection, Sequence

from netflow_gui.base.graph_search import mask
from netflow_gui.base.linear_number import LinearNumber, show_linear
from netflow_gui.base.numbers import Number, ratio, show
from netflow_gui.solvers.methods.gomory_hu_synthesis.preprocessing import (
    PairRequirement,
    Preprocessing,
)
from netflow_gui.solvers.methods.gomory_hu_synthesis.ratio_test import FlowCurve
from netflow_gui.solvers.methods.gomory_hu_synthesis.tableau import Matrix
from netflow_gui.solvers.steps.questions import PracticeQuestion, minimum_question


def violated_row(matrix: Matrix) -> PracticeQuestion:
    def objection(row: int) -> str | None:
        name, constant = matrix.variables[row].name, matrix.rows[row][0]
        if not row:
            return "z is the objective, and no constraint."
        return None if constant < 0 else f"{name} = {show(constant)} is not negative, so it is met."

    names = ["", *(each.name for each in matrix.variables[1:])]
    hint = (
        "Look in the first column for a negative constant: a violated cut, or a negative capacity."
    )
    return PracticeQuestion(
        "violated row", "row", "Click a row that is violated.", objection, hint, names
    )


def pivot_column(matrix: Matrix, row: int) -> PracticeQuestion:
    entries = matrix.rows[row]
    names = _column_names(matrix)
    ratios = {
        j: ratio(matrix.rows[0][j], -entries[j]) for j in range(1, matrix.line) if entries[j] < 0
    }

    def objection(column: int) -> str | None:
        if not column:
            return "The constants cannot hold a pivot."
        if column not in ratios:
            return (
                f"The entry under {names[column]} is {show(entries[column])}, and a pivot must be "
                "negative."
            )
        if ratios[column] > min(ratios.values()):
            return (
                f"{names[column]} mends it at {show(ratios[column])} a unit, and another column "
                "is cheaper."
            )
        return None

    hint = (
        "Among the row's negative entries, take the least ratio of the z row's entry to the "
        "entry's size."
    )
    prompt = f"Click the pivot's column in the row of {matrix.variables[row].name}."
    return PracticeQuestion("pivot", "column", prompt, objection, hint, names, row=row)


def entering_column(matrix: Matrix, columns: Sequence[int]) -> PracticeQuestion:
    names = _column_names(matrix)

    def objection(column: int) -> str | None:
        if column in columns:
            return None
        if not column:
            return "The constants cannot enter."
        if matrix.independent[columns[0]].is_preliminary:
            return f"{names[column]} must wait: the variables u go first."
        return (
            f"{names[column]} has {show(matrix.rows[0][column])} in the z row, so raising it does "
            "not lower the cost."
        )

    hint = "Take a variable u while there is one, and then a negative entry of the z row."
    return PracticeQuestion(
        "entering column", "column", "Click a column to enter.", objection, hint, names
    )


def ratio_test(matrix: Matrix, column: int) -> PracticeQuestion:
    rows = zip(matrix.variables[1:], matrix.rows[1:], strict=True)
    ends = [(ratio(row[0], row[column]), each.name) for each, row in rows if row[column] > 0]
    limits = [(at, f"{name} reaches 0 at ε = {show(at)}") for at, name in ends]
    prompt = (
        f"Raise {matrix.independent[column].name} by ε. Leaving the flows aside, at which ε does "
        "a row of the tableau first reach 0?"
    )
    rule = "Divide each row's constant by its entry in the column, where that is positive."
    return minimum_question(
        "ratio test", prompt, limits, rule, "no row reaches 0 there, and the flows come next"
    )


def epsilon_max(
    prepared: Preprocessing,
    matrix: Matrix,
    row: int,
    end: Number,
    curves: Sequence[tuple[PairRequirement, FlowCurve]],
) -> PracticeQuestion:
    limits = [(end, f"{matrix.variables[row].name} reaches 0 at ε = {show(end)}")]
    for requirement, curve in curves:
        if curve.side is not None:
            name = prepared.network.pair_name(requirement.one, requirement.other)
            why = (
                f"beyond ε = {show(curve.limit)}, {name} gets less than its "
                f"{show(requirement.flow)}"
            )
            limits.append((curve.limit, why))
    prompt = "To what value (ε max) can ε rise while every requirement can still flow?"
    rule = "Add up a + bε across each cut that loses capacity, and compare its requirement."
    return minimum_question("ε max", prompt, limits, rule)


def setting_cut(
    prepared: Preprocessing, matrix: Matrix, column: int, limit: Number
) -> PracticeQuestion:
    network = prepared.network

    def objection(nodes: Collection[int]) -> str | None:
        side = mask(list(nodes), len(network.node_table))
        if (requirement := prepared.requirement_across(side)) is None:
            return "No requirement crosses that cut."
        ends = map(prepared.ends.__getitem__, matrix.links)
        rows = [matrix.rows[at] for at, (a, b) in enumerate(ends, 1) if side[a] != side[b]]
        line = LinearNumber(
            ratio(sum(r[0] for r in rows), 1), ratio(-sum(r[column] for r in rows), 1)
        )
        if line.slope < 0 and line.at(limit) == requirement.flow:
            return None
        return (
            f"That cut has the capacity {show_linear(line)}, so it still carries its "
            f"{show(requirement.flow)} just beyond ε = {show(limit)}."
        )

    prompt = f"Click the nodes on one side of a cut that sets ε max = {show(limit)}."
    hint = "Its capacity falls as ε rises, and at ε max equals the greatest requirement across it."
    return PracticeQuestion("cut", "nodes", prompt, objection, hint)


def _column_names(matrix: Matrix) -> list[str]:
    return ["", *(each.name for each in matrix.independent[1:])]
