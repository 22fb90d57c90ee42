"""The pinned answer as a recovery copy keeps it: its network, with its flows and prices.

Keys are not saved in a project, so the copy also says which rows the pinned network shares with the
edited one. The answer is proved again when it is restored.
"""

import json
from dataclasses import replace

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor, unmonitored
from netflow_gui.formats.project import reader, writer
from netflow_gui.model.column_table import fresh_keys
from netflow_gui.model.network import Network
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.dispatch.registry import AUTO, methods_for
from netflow_gui.solvers.results.result import Result
from netflow_gui.solvers.results.start_values import from_answer

_TABLES = "node_table", "arc_table"


def pinned_text(pinned: Result, edited: Network) -> str:
    network = pinned.network.replace(scenario=None, base=None)
    if network.problem_type.is_single_flow:
        network = from_answer(network, pinned.solution)
    ranks = {}
    for table in _TABLES:
        keys = [getattr(each, table).key for each in (network, edited)]
        ranks[table] = [np.searchsorted(np.union1d(*keys), each).tolist() for each in keys]
    return json.dumps({"project": writer.write(network)[0], **ranks})


def read_pinned(text: str, edited: Network) -> tuple[Network, Network]:
    """The pinned network and the edited one, with the same keys for the rows that they share."""
    try:
        stored = json.loads(text)
        networks = [reader.read(str(stored["project"]), unmonitored), edited]
        for name in _TABLES:
            keys = fresh_keys(sum(map(len, stored[name])))
            for place, ranks in enumerate(stored[name]):
                if len(ranks) != len(table := getattr(networks[place], name)):
                    raise InputError("Its copy is of another state of the network.")
                networks[place] = networks[place].replace(**{name: replace(table, key=keys[ranks])})
    except InputError:
        raise
    except (ValueError, LookupError, TypeError):
        raise InputError("Its copy is damaged.") from None
    return networks[0], networks[1]


def solve_pinned(network: Network, monitor: Monitor) -> Result:
    """A method that starts from the kept flows ends at them, also if other flows are as good."""
    resuming = [each for each in methods_for(network.problem) if "start_flow" in each.starts_from]
    return runner.solve(network, resuming[0].name if resuming else AUTO, monitor)
