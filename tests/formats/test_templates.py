"""The template workbooks open without a question or a warning."""

import pytest

from netflow_gui import solve
from netflow_gui.formats import registry
from netflow_gui.formats.common.source import Source
from netflow_gui.formats.templates import TEMPLATES, write_template

ANSWERS = {
    "transportation": ("transportation", 1050),
    "assignment": ("transportation", 38),
    "lists": ("min-cost", 680),
    "depots": ("min-cost-extended", 1130),
}


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_template_is_read_as_what_it_shows(name):
    result = solve(registry.read(Source(write_template(TEMPLATES[name]))))
    assert (result.problem, result.cost, result.warnings) == (*ANSWERS[name], [])
