"""The maximal flows between all pairs of nodes, from n − 1 minimal cuts.

R. E. Gomory and T. C. Hu, "Multi-terminal network flows" (1961): the analysis problem of their
paper on synthesis.
"""

from netflow_gui.solvers.cut_tree.answer import fastest
from netflow_gui.solvers.cut_tree.picture import draw
from netflow_gui.solvers.cut_tree.watched import PSEUDOCODE, watch
from netflow_gui.solvers.method import Method, Subject

METHOD = Method.sketched("gomory-hu", "Gomory-Hu", ("cut-tree",), PSEUDOCODE, watch)
SUBJECT = Subject(fastest, draw)
