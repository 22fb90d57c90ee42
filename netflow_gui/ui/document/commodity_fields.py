"""The fields of one commodity: its supply at a node, and its own limit and cost on an arc."""

from dataclasses import dataclass

import numpy as np

from netflow_gui.base.errors import InputError
from netflow_gui.base.int_arrays import Array
from netflow_gui.base.numbers import INFINITY, Number, parse_number, show
from netflow_gui.model.edits import Rows, commodity_edits
from netflow_gui.model.network import Network
from netflow_gui.ui.document.fields import Field
from netflow_gui.ui.document.selection import Kind, table_of

BANNED = "banned"

_MAX_SUPPLY_FIELDS = 4
_LONGEST_NAME = 14


@dataclass(frozen=True)
class CommodityField(Field):
    """A value of the commodity whose index is `layer`."""

    layer: int = 0

    def text(self, network: Network, row: int) -> str:
        value = self._number(network, row)
        if value is None:
            return ""
        return BANNED if (self.column, value) == ("upper", 0) else show(value)

    def shared_text(self, network: Network, rows: Array) -> str | None:
        first = self.text(network, rows[0])
        return first if all(self.text(network, row) == first for row in rows.tolist()) else None

    def order(self, network: Network) -> Array:
        values = (self._number(network, row) for row in range(len(table_of(network, self.kind))))
        return np.argsort(
            [INFINITY if each is None else float(each) for each in values], kind="stable"
        )

    def apply_directly(self, network: Network, rows: Rows, text: str) -> Network | None:
        if self.column == "upper" and text.strip().lower() in ("ban", BANNED, "x", "-"):
            text = "0"
        try:
            value = parse_number(text) if text.strip() else None
            if self.kind == "node":
                return commodity_edits.set_supplies(network, self.layer, rows, value or 0)
            return commodity_edits.set_own_term(network, self.layer, rows, self.column, value)
        except InputError as error:
            raise error.at(self.title) from None

    def _number(self, network: Network, row: int) -> Number | None:
        if self.layer >= len(network.extras.commodities):
            return None
        if self.kind == "node":
            return network.extras.commodities[self.layer].supply.get(network.node_name(row), 0)
        return commodity_edits.own_term(network, self.layer, row, self.column)


def supply_field(network: Network, layer: int) -> CommodityField:
    hint = "Positive for a supply, negative for a demand; inf or -inf for as much as fits"
    return CommodityField("node", "supply", _name(network, layer), hint, layer=layer)


def layer_fields(kind: Kind, network: Network, layer: int | None) -> list[Field]:
    count = len(network.extras.commodities) if network.problem_type.has_commodities else 0
    if kind == "node":
        if layer is not None:
            return [supply_field(network, layer)]
        if count > _MAX_SUPPLY_FIELDS:
            return []
        return [supply_field(network, each) for each in range(count)]
    if kind != "arc" or layer is None:
        return []
    name = _name(network, layer)
    return [
        CommodityField(
            kind, "upper", f"{name} limit", "Its own limit; 0 bans it, blank for none", layer=layer
        ),
        CommodityField(
            kind, "cost", f"{name} cost", "Its own cost; blank for the arc's", layer=layer
        ),
    ]


def _name(network: Network, layer: int) -> str:
    name = network.extras.commodities[layer].name
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
