"""Jewell's primal-dual method for many commodities.

W. S. Jewell, "A primal-dual multi-commodity flow algorithm", report ORC 66-24 (1966).
"""

from netflow_gui.solvers.jewell.narration import PSEUDOCODE
from netflow_gui.solvers.jewell.watched import NAME, watch
from netflow_gui.solvers.method import Method

METHOD = Method.sketched(
    NAME, "Jewell", ("multi-commodity", "multi-commodity-max"), PSEUDOCODE, watch
)
