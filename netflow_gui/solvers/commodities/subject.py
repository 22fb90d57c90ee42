"""What both problems of many commodities share."""

from netflow_gui.solvers.commodities.answer import without_optimum
from netflow_gui.solvers.commodities.generation import fastest
from netflow_gui.solvers.commodities.picture import draw
from netflow_gui.solvers.method import Subject

SUBJECT = Subject(fastest, draw, without_optimum)
