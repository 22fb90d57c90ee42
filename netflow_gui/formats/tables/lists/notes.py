"""What the user is told about lists: the rows left out, and the columns guessed or not used."""

from collections.abc import Iterator, Sequence

from netflow_gui.base.phrases import join_names, quoted
from netflow_gui.formats.tables.column_roles import guessed_role, role_in_words
from netflow_gui.formats.tables.lists.columns import ListColumns, column_name, is_index
from netflow_gui.formats.tables.sheet import LIST_ROLES

_MAX_NAMED = 12


def list_notes(lists: Sequence[ListColumns], is_graph: bool) -> Iterator[str]:
    """Arcs and nodes share their notes, so that a workbook of many sheets has few."""
    for each in lists:
        if each.footer:
            places = join_names(each.footer[::-1], lambda row: f"row {row + 1}", most=4)
            yield f"Left out under the table: {places}."
    guesses = [guess for each in lists if not is_graph for guess in _guesses(each)]
    if guesses := [*dict.fromkeys(guesses)]:
        yield f"Read by their titles: {join_names(guesses, most=_MAX_NAMED)}."
    what, kept = "attributes" if is_graph else "columns", list[str]()
    for each in lists:
        if each.region.kind in ("arc", "node"):
            kept += _unused(each)
        elif names := join_names(_unused(each), most=_MAX_NAMED):
            yield f"Of the {LIST_ROLES[each.region.kind]}' {what}, these are not used: {names}."
    if names := join_names([*dict.fromkeys(kept)], most=2 * _MAX_NAMED):
        yield f"These {what} are shown with the answer, but not used: {names}."


def _guesses(table: ListColumns) -> Iterator[str]:
    for region in table.region.joined_from or [table.region]:
        for title, role in zip(region.titles, region.roles, strict=True):
            if role and role == guessed_role(region.kind, title):
                yield f"{quoted(title)} as {role_in_words(role)}"


def _unused(table: ListColumns) -> list[str]:
    region = table.region
    return [
        column_name(region, column)
        for column in table.own_columns()
        if not region.roles[column] and not is_index(region, column)
    ]
