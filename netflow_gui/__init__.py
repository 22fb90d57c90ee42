"""Network flows in exact arithmetic.

The names below are the public API, as far as docs/scripting.md describes them. Everything in the
subpackages is internal.
"""

from netflow_gui.api import add_scenario, draw, load, report, save, save_plan, solve, steps
from netflow_gui.base.errors import InputError
from netflow_gui.formats.arrays import from_arrays
from netflow_gui.formats.data_frames import from_pandas
from netflow_gui.formats.networkx_graphs import from_networkx, to_networkx
from netflow_gui.model.network import Network
from netflow_gui.model.records import Arc, Bundle, Commodity, Node, Requirement
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.steps.step import Step

__version__ = "0.1.0"

__all__ = [
    "Arc",
    "Bundle",
    "Commodity",
    "InputError",
    "Network",
    "Node",
    "Requirement",
    "Result",
    "Step",
    "add_scenario",
    "draw",
    "from_arrays",
    "from_networkx",
    "from_pandas",
    "load",
    "report",
    "save",
    "save_plan",
    "solve",
    "steps",
    "to_networkx",
]
