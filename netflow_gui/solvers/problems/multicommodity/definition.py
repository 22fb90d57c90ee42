"""What both problems of many commodities share."""

from netflow_gui.solvers.methods.column_generation.solve import fastest
from netflow_gui.solvers.problems.multicommodity.solution import without_optimum
from netflow_gui.solvers.problems.multicommodity.view import draw
from netflow_gui.solvers.steps.method import Subject

SUBJECT = Subject(fastest, draw, without_optimum)
