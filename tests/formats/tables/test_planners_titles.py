"""A column that would change a planner's optimum is read or asked about, whatever its title."""

import pytest

from netflow_gui import load, save
from netflow_gui.formats.common.import_options import AmbiguousInput
from tests.formats.tables.test_tables import workbook

SHEETS = {
    "Plants": [["Plant", "Capacity"], ["Hull", 90], ["Corby", 70]],
    "Depots": [["Depot", "Staff"], ["Rugby", 12], ["Luton", 15]],
    "Customers": [["Customer", "Demand"], ["York", 10], ["Bath", 20]],
    "Lanes": [
        ["From", "To", "Cost"],
        ["Hull", "Rugby", 1],
        ["Corby", "Luton", 2],
        ["Rugby", "York", 3],
        ["Luton", "Bath", 4],
    ],
}


def retitled(folder, sheet, title):
    """The workbook, with another title over the last column of one sheet."""
    header, *body = SHEETS[sheet]
    sheets = SHEETS | {sheet: [[*header[:-1], title], *body]}
    (path := folder / "plan.xlsx").write_bytes(workbook(**sheets))
    return path


@pytest.mark.parametrize(
    ("title", "field"),
    [
        ("Max throughput (t/week)", "capacity"),
        ("Annual fixed cost", "fixed_cost"),
        ("Handling cost per pallet", "cost"),
        ("Handling (£/t)", "cost"),
    ],
)
def test_a_clear_title_is_read_with_a_warning(tmp_path, title, field):
    network = load(retitled(tmp_path, "Depots", title))
    assert getattr(network.nodes[2], field) == 12
    assert any(f"“{title}” as" in note for note in network.reading_notes)


@pytest.mark.parametrize(
    ("sheet", "title", "roles"),
    [
        ("Depots", "Maximum pallets", ["capacity"]),
        ("Depots", "Rent", ["cost", "fixed_cost"]),
        ("Depots", "Running cost per year", ["cost", "fixed_cost"]),
        ("Depots", "Annual handling cost", ["cost", "fixed_cost"]),
        ("Depots", "Fixed", ["fixed_cost"]),
        ("Lanes", "Cost per km", ["cost", "upper"]),
        ("Lanes", "Total cost", ["cost", "upper"]),
    ],
)
def test_a_doubtful_title_is_asked_about_on_its_own_sheet(tmp_path, sheet, title, roles):
    path = retitled(tmp_path, sheet, title)
    with pytest.raises(AmbiguousInput, match=f"Sheet “{sheet}”, row 1") as question:
        load(path)
    answers = [each.options for each in question.value.readings]
    assert [each.columns[title] for each in answers] == [*roles, "data"]
    save(kept := load(path, **answers[-1].to_dict()), copy := tmp_path / "copy.csv")
    assert [each.data for each in load(copy).nodes] == [each.data for each in kept.nodes]


def test_the_most_that_a_plant_makes_is_offered_as_a_limit(tmp_path):
    with pytest.raises(AmbiguousInput, match="Max tonnes") as question:
        load(path := retitled(tmp_path, "Plants", "Max tonnes"))
    assert load(path, **question.value.readings[0].options.to_dict()).nodes[0].supply_max == 90


@pytest.mark.parametrize("title", ["Min throughput", "Max delivery time", "Selling price (£)"])
def test_other_numbers_are_kept_as_the_users_own(tmp_path, title):
    assert load(retitled(tmp_path, "Depots", title)).nodes[2].data == {title: 12}
