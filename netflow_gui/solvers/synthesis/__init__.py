"""The cheapest capacities that meet each flow requirement, one at a time.

R. E. Gomory and T. C. Hu, "An application of generalized linear programming to network flows",
Journal of the Society for Industrial and Applied Mathematics 10 (1962).
"""

from netflow_gui.solvers.method import Method, Notation, Subject
from netflow_gui.solvers.synthesis import dual, primal
from netflow_gui.solvers.synthesis.answer import without_optimum
from netflow_gui.solvers.synthesis.cutting import fastest
from netflow_gui.solvers.synthesis.picture import draw

DUAL = Method.sketched(dual.NAME, "Gomory-Hu I, dual", ("synthesis",), dual.PSEUDOCODE, dual.watch)
PRIMAL = Method.sketched(
    primal.NAME,
    "Gomory-Hu II, primal",
    ("synthesis",),
    primal.PSEUDOCODE,
    primal.watch,
    Notation(has_courses=True),
)
SUBJECT = Subject(fastest, draw, without_optimum)
