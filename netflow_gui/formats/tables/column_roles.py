"""The roles that the columns of a list can have, and the titles that they usually go by."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from netflow_gui.formats.common.data_loss import DATA_PREFIX, plain_columns
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.tables import vocabulary
from netflow_gui.formats.tables.cells import CURRENCY_SIGN
from netflow_gui.formats.tables.sheet import TableKind, letter
from netflow_gui.formats.tables.vocabulary import has_units, title_key, words_in
from netflow_gui.model.column_table import Table
from netflow_gui.model.tables import ArcTable, NodeTable

IGNORE = "ignore"
"""The role of a column that is left out."""
DATA = "data"
"""The role of a column that is known to be one of the user's own."""
UNCLEAR = "?"
"""The role of a column that may hold supplies or demands."""
SIGN = "sign"
"""The role of a column of signs such as <=, which apply to the amounts beside them."""

SETTING = re.compile(r"(problem|epsilon|whole units): *(\S+)", re.IGNORECASE)
NEEDED = {
    "arc": ("from", "to"),
    "node": ("name",),
    "commodity": ("commodity",),
    "requirement": ("from", "to", "requirement"),
}


class _Titles(NamedTuple):
    """The titles of a role. A weak one counts only if no other column has the role."""

    sure: frozenset[str]
    weak: frozenset[str]


def _titles(sure: str, weak: str = "", also_weak: Iterable[str] = ()) -> _Titles:
    return _Titles(frozenset(sure.split()), frozenset([*weak.split(), *also_weak]))


def _limit_titles(ends: str, amounts: str) -> _Titles:
    pairs = [(end, amount) for end in ends.split() for amount in amounts.split()]
    return _titles(" ".join(f"{end}{amount} {amount}{end}" for end, amount in pairs))


def _with_schema(table: type[Table], titles: dict[str, _Titles]) -> dict[str, _Titles]:
    """Every plain column of the model is a role, and has at least its own name as a title."""
    missing = [name for name in plain_columns(table) if name not in titles]
    return titles | {name: _titles(title_key(name)) for name in missing}


_CAPACITY = "capacity cap maxcapacity capacitylimit kapazitat capacite capacidad capacidade"
_DEPOT = "warehouse depot dc lager entrepot almacen armazem"
_FROM = _titles(
    "from start tail origin source src orig begin init von origen origem origine quelle desde",
    f"i node1 nodei u de plant factory supplier werk usine planta fabrica depart {_DEPOT}",
)
_TO = _titles(
    "to end head destination target dest dst sink term nach ziel destino hasta",
    f"j node2 nodej v vers para customer client store market kunde cliente arrivee {_DEPOT}",
)
_NAME = _titles(
    "node nodes name nodename vertex knoten nodo noeud nœud",
    "id nodeid label city location site i n nom nombre nome ort stadt ville ciudad cidade",
)
_SUPPLY = "supply supplies netsupply bi angebot offre oferta"
_DEMAND = "demand demands netdemand bedarf nachfrage demande demanda procura"
_FIXED_COST = _titles(
    "fixedcost fixedcosts fixedcharge setupcost openingcost fixkosten coutfixe costofijo costefijo "
    "custofixo"
)
_COMMODITY = _titles(
    "commodity commodities",
    "product good goods item material sku produkt gut ware produit producto produto",
)
_TITLES: dict[str, dict[str, _Titles]] = {
    "arc": _with_schema(
        ArcTable,
        {
            "from": _FROM,
            "to": _TO,
            "lower": _titles(
                "lower lowerbound lowerlimit lb lij min minimum minflow mincapacity low",
                "l",
                vocabulary.LOWER,
            ),
            "upper": _titles(
                f"upper upperbound upperlimit ub uij {_CAPACITY}",
                "maxflow limit limite obergrenze u",
                vocabulary.UPPER,
            ),
            "cost": _titles(
                "cost costs unitcost costperunit cij kosten cout costo coste custo",
                "c weight price rate freight preis prix precio preco tarif tarifa flete frete",
                vocabulary.COST - {"toll", "tolls", "fee", "fees"},
            ),
            "profit": _titles(
                "profit unitprofit profitperunit",
                "revenue margin contribution gewinn benefice beneficio ganancia lucro",
            ),
            "fixed_cost": _FIXED_COST,
            "gain": _titles("gain gainfactor", "multiplier"),
            "loss": _titles("loss losses lossrate", "leakage verlust perte perdida perda"),
            "undirected": _titles("undirected twoway bothways bidirectional"),
            "directed": _titles("directed oneway", "direction"),
            "supply": _titles(
                f"{_SUPPLY} sourcecapacity origincapacity plantcapacity", "", vocabulary.SUPPLY
            ),
            "demand": _titles(_DEMAND, "", vocabulary.DEMAND),
        },
    ),
    "node": _with_schema(
        NodeTable,
        {
            "name": _NAME,
            "supply": _titles(_SUPPLY, "b", vocabulary.SUPPLY),
            "demand": _titles(_DEMAND, "", vocabulary.DEMAND),
            UNCLEAR: _titles(
                "", "imbalance balance netflow net supplydemand demandsupply flowbalance amount"
            ),
            "supply_min": _limit_titles("min minimum", "supply production output"),
            "supply_max": _limit_titles("max maximum limit", "supply production output"),
            "demand_min": _limit_titles("min minimum", "demand"),
            "demand_max": _limit_titles("max maximum limit", "demand"),
            "capacity": _titles(f"{_CAPACITY} nodecapacity", "throughput"),
            "cost": _titles(
                "nodecost",
                "cost unitcost costperunit handlingcost productioncost kosten cout costo custo",
            ),
            "fixed_cost": _FIXED_COST,
            "x": _titles("x", "posx xcoord px"),
            "y": _titles("y", "posy ycoord py"),
            "longitude": _titles("longitude lon lng", "long longitud"),
            "latitude": _titles("latitude lat", "latitud"),
        },
    ),
    "commodity": {
        "commodity": _COMMODITY,
        "name": _NAME,
        "supply": _titles(_SUPPLY, "", vocabulary.SUPPLY),
        "demand": _titles(_DEMAND, "", vocabulary.DEMAND),
        "from": _FROM,
        "to": _TO,
        "amount": _titles("amount quantity qty volume menge quantite cantidad quantidade"),
        "colour": _titles("colour color"),
    },
    "requirement": {
        "from": _titles("between", "", _FROM.sure),
        "to": _titles("and", "", _TO.sure),
        "requirement": _titles("requirement"),
    },
}
ROLES = {kind: [role for role in roles if role != UNCLEAR] for kind, roles in _TITLES.items()}
AMOUNT_ROLES = frozenset(
    {"supply", "demand", UNCLEAR, "supply_min", "supply_max", "demand_min", "demand_max"}
)
COST_ROLES = frozenset({"cost", "profit"})

_HINTS = {
    "arc": {
        **dict.fromkeys(("max", "maximum", "maximo", "maxima", "limit"), "upper"),
        **dict.fromkeys(vocabulary.RATE | vocabulary.COST, "cost"),
        **dict.fromkeys(("origins", "sources"), "from"),
        **dict.fromkeys(("destinations", "targets"), "to"),
    },
    "node": {"site": "name", "city": "name", "throughput": "capacity"},
}
"""Weak titles that also count as a word within a longer title."""
_NEVER_GUESSED = {"gain", "loss", "closed"}
MISLEADING = vocabulary.DISTANCE | {"mile", "speed", "date", "total", "reduced", "exchange"}
"""Words that change the meaning of a title, as in "Cost per km" and "Max speed"."""
_WORK_AT_NODES = frozenset({"handling", "production", "making", "manufacturing", "processing"})
_ALIASES = {"arc": {"capacity": "upper"}, "node": {"node": "name"}}
_PLURALS = {
    "from": "origins",
    "to": "destinations",
    "lower": "lower bounds",
    "upper": "capacities",
    "capacity": "capacities",
    "cost": "costs per unit",
    "supply": "supplies",
    "supply_max": "the most that can be supplied",
    "commodity": "commodities",
    "loss": "losses",
    "gain": "factors on the flow",
    "directed": "directions",
    "undirected": "directions",
}
_LETTER_KEY = re.compile("(arc:|node:)?(?P<letters>[A-Z]{1,3})")
_END_SUFFIX = re.compile(r"(?<=..)(node|nodeid|nodename|id|name|city)$|^node(?=..)")
_COMMODITY_TERM = re.compile(r"(capacity|cost): (.+)", re.DOTALL)


def roles_of(kind: TableKind, titles: Sequence[str], options: ImportOptions) -> list[str]:
    """Return each column's role. Two get the same one only if neither is the likelier."""
    roles = [chosen_role(kind, titles, column, options) for column in range(len(titles))]
    for column, title in enumerate(titles):
        if title.startswith(DATA_PREFIX) and not roles[column]:
            roles[column] = DATA
    for is_weak in (False, True):
        taken = _taken(roles)
        for column, title in enumerate(titles):
            if not roles[column]:
                free = (role for role in _named(kind, title, is_weak) if role not in taken)
                roles[column] = next(free, "")
                if is_weak:
                    taken |= {roles[column]}
    return _with_bare_limits(titles, roles) if kind == "node" else roles


def likely_roles(kind: TableKind, titles: Sequence[str], options: ImportOptions) -> list[str]:
    """Like `roles_of`, but an unknown title may hold a known word, as "Ship from" does."""
    roles = roles_of(kind, titles, options)
    for column, title in enumerate(titles):
        if not roles[column] and (role := guessed_role(kind, title)) not in _taken(roles):
            roles[column] = role
    return roles


def _taken(roles: Iterable[str]) -> set[str]:
    taken = set(roles)
    if taken & {"supply", "demand"}:
        taken.add(UNCLEAR)
    return taken | COST_ROLES if taken & COST_ROLES else taken


def _with_bare_limits(titles: Sequence[str], roles: list[str]) -> list[str]:
    """Columns titled "min" and "max" limit the supply or the demand, if the list has just one."""
    amounts = [role for role in ("supply", "demand") if role in roles]
    ends = {"min": "min", "minimum": "min", "max": "max", "maximum": "max"}
    for column, title in enumerate(titles):
        if len(amounts) == 1 and not roles[column] and title_key(title) in ends:
            role = f"{amounts[0]}_{ends[title_key(title)]}"
            roles[column] = "" if role in roles else role
    return roles


def guessed_role(kind: TableKind, title: str) -> str:
    """Return the role that the words of an unknown title point to, or "" if there is none."""
    words = words_in(title)
    if _named(kind, title, False) or _named(kind, title, True) or commodity_term(title):
        return ""
    if words & MISLEADING or words & {"unmet", "unused"}:
        return ""
    if words & vocabulary.FIXED:
        return "fixed_cost" if words & vocabulary.COST else ""
    if kind == "node" and is_money(title):
        return "cost" if words & _WORK_AT_NODES and not words & vocabulary.PERIOD else ""
    roles = {role for word in words for role in _named(kind, word, False)}
    roles |= {role for word, role in _HINTS.get(kind, {}).items() if word in words}
    if kind == "arc" and not roles and CURRENCY_SIGN.search(title.partition("(")[0]):
        roles = {"cost"}
    if roles & {"supply", "demand"}:
        # "Supply at origin" is an amount, and "Supply node" is an end of an arc.
        if kind == "arc" and words & {"node", "point", "site", "location"}:
            return ""
        roles -= {"from", "to"}
    is_floor = roles == {"capacity"} and words & vocabulary.LOWER
    return "" if len(roles) != 1 or roles & _NEVER_GUESSED or is_floor else roles.pop()


def is_money(title: str) -> bool:
    """Whether a title names a cost or has a currency, as "Rent" and "Handling (£/t)" do."""
    has_word = not words_in(title).isdisjoint(vocabulary.COST | vocabulary.RENT)
    return has_word or CURRENCY_SIGN.search(title) is not None


def role_in_words(role: str) -> str:
    """What a column of that role holds, for a sentence.

    >>> role_in_words("upper"), role_in_words("fixed_cost")
    ('capacities', 'fixed costs')
    """
    return _PLURALS.get(role, f"{role.replace('_', ' ')}s")


def commodity_term(title: str) -> tuple[str, str] | None:
    """Return the role and the commodity of a column such as "cost: salt"."""
    if match := _COMMODITY_TERM.fullmatch(title):
        return "upper" if match[1] == "capacity" else "cost", match[2]
    return None


def is_known(title: str) -> bool:
    """Whether a title has a role in any kind of list."""
    return any(_named(kind, title, is_weak) for kind in _TITLES for is_weak in (False, True))


def sure_role(kind: TableKind, title: str) -> str:
    """Return the role that a title has whatever stands beside it, or "" if it has none."""
    return next(iter(_named(kind, title, False)), "")


def without_letters(options: ImportOptions) -> ImportOptions:
    """Return the options that go by title. Only capitals are letters, so "ID" becomes "id"."""
    columns = {}
    for key, role in options.columns.items():
        if not (match := _LETTER_KEY.fullmatch(key)):
            columns[key] = role
        elif len(match["letters"]) > 1:
            columns[key.lower()] = role
    return options.replace(columns=columns)


def matches(key: str, kind: TableKind, titles: Sequence[str], column: int) -> bool:
    """Whether a title or letter means this column. "arc:" or "node:" keeps it to one list."""
    own = key.removeprefix(f"{kind}:")
    if own == letter(column):
        return kind in ("arc", "node") or own != key
    if own.strip().casefold() != titles[column].casefold():
        return False
    # The preview's key for the third column, "arc:C", must not also mean one titled "c".
    return own == key or own not in map(letter, range(len(titles)))


def chosen_role(kind: TableKind, titles: Sequence[str], column: int, options: ImportOptions) -> str:
    """Return the role that the user gave to a column, or ""."""
    for key, given in reversed(list(options.columns.items())):
        role = _ALIASES.get(kind, {}).get(given, given)
        if not matches(key, kind, titles, column) or role not in (IGNORE, DATA, *ROLES[kind]):
            continue
        # Both lists have these roles. A bare letter means the list in which they are usual.
        unusual = ("supply", "demand") if kind == "arc" else ("cost", "fixed_cost", "closed")
        if key != letter(column) or role not in unusual:
            return role
    return ""


@lru_cache(maxsize=4096)
def _named(kind: str, title: str, is_weak: bool) -> tuple[str, ...]:
    key = title_key(title)
    # In a graph a weight is a cost, but not one in kilograms.
    if (key == "weight" and has_units(title)) or commodity_term(title):
        return ()
    found = []
    for role, titles in _TITLES[kind].items():
        known = titles.weak if is_weak else titles.sure
        if key in known or (role in ("from", "to") and _END_SUFFIX.sub("", key) in known):
            found.append(role)
    return tuple(found)
