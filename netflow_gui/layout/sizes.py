"""How much room nodes need, as far as that can be told without a font."""

from netflow_gui.model.network import Network

LONGEST_DRAWN_NAME = 22

_CHARACTER = 8
_ROUND_NODE = 40


def widest_name(network: Network) -> int:
    longest = min(max(map(len, network.node_table.name), default=0), LONGEST_DRAWN_NAME)
    return max(_ROUND_NODE, _CHARACTER * longest + 16)
