"""The maximal flow as a function of ε, when capacities are a + bε.

R. E. Gomory and T. C. Hu, "An application of generalized linear programming to network flows"
(1962), section 4 and the appendix.
"""

from netflow_gui.solvers.method import Method, Subject
from netflow_gui.solvers.parametric.narration import PSEUDOCODE
from netflow_gui.solvers.parametric.picture import draw
from netflow_gui.solvers.parametric.tangents import fastest, without_optimum
from netflow_gui.solvers.parametric.watched import watch

METHOD = Method.sketched("out-of-kilter", "Out-of-kilter", ("parametric",), PSEUDOCODE, watch)
SUBJECT = Subject(fastest, draw, without_optimum)
