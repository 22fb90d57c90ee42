"""The roles that columns can have, and the titles that they usually go by."""

import re
from collections.abc import Sequence
from functools import lru_cache

from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.tables.sheet import TableKind, letter

IGNORE, UNCLEAR = "ignore", "?"
SETTING = re.compile(r"(problem|epsilon): *(\S+)", re.IGNORECASE)

_LIMIT = "capacity cap maxcapacity capacitylimit"
# A bar parts the titles that are sure from those that count only if there is no other.
_TITLES = {
    "arc": {
        "from": "from start tail origin source src orig begin init von | i node1 nodei u de plant",
        "to": "to end head destination target dest dst sink term nach | j node2 nodej v vers",
        "lower": "lower lowerbound lowerlimit lb lij min minimum minflow mincapacity low | l",
        "upper": f"upper upperbound upperlimit ub uij {_LIMIT} kapazität capacité | max maximum "
        "maxflow limit u",
        "cost": "cost costs unitcost costperunit cij kosten coût | c weight price rate freight",
        "profit": "profit unitprofit profitperunit | revenue",
        "undirected": "undirected twoway bothways bidirectional",
        "directed": "directed oneway | direction",
        "slope": "slope",
    },
    "node": {
        "name": "node nodes name nodename vertex knoten | id nodeid label city location site i n",
        "supply": "supply supplies netsupply bi angebot offre | b production available",
        "demand": "demand demands netdemand bedarf nachfrage demande | requirement consumption",
        UNCLEAR: "| imbalance balance netflow net supplydemand demandsupply flowbalance amount",
        "role": "role",
        "capacity": f"{_LIMIT} nodecapacity | throughput",
        "x": "x | posx xcoord",
        "y": "y | posy ycoord",
        "longitude": "longitude lon lng | long",
        "latitude": "latitude lat",
    },
}
ROLES = {kind: [role for role in roles if role != UNCLEAR] for kind, roles in _TITLES.items()}

SUPPLY_TITLES = frozenset(
    f"supply supplies totalsupply {_LIMIT} available availability stock ai si angebot offre".split()
)
DEMAND_TITLES = frozenset(
    [
        "demand",
        "demands",
        "totaldemand",
        "requirement",
        "requirements",
        "required",
        "need",
        "needs",
        "bj",
        "dj",
        "bedarf",
        "nachfrage",
        "demande",
    ]
)
_HINTS = {
    "arc": {"max": ["upper"], "maximum": ["upper"], "rate": ["cost"], "price": ["cost"]},
    "node": {"site": ["name"], "city": ["name"]},
}
_MISLEADING = {"fixed", "total", "speed", "time", "date", "setup"}
_MONEY = {"cost", "profit"}
_ALIASES = {"arc": {"capacity": "upper"}, "node": {"node": "name"}}
_LETTER_KEY = re.compile("(arc:|node:)?(?P<letters>[A-Z]{1,3})")
_UNITS = re.compile(r"\([^)]*\)|\[[^\]]*\]")
_END_SUFFIX = re.compile(r"(?<=..)(node|nodeid|nodename|id|name|city)$|^node(?=..)")


@lru_cache(maxsize=4096)
def plain(title: str) -> str:
    """
    >>> plain("Unit cost ($/t)"), plain("u_ij")
    ('unitcost', 'uij')
    """
    return re.sub(r"[\W_]+", "", _UNITS.sub("", title[:80]).casefold())


def roles_of(kind: TableKind, titles: Sequence[str], options: ImportOptions) -> list[str]:
    """Two columns get the same role only if neither is the likelier."""
    chosen = [_chosen(kind, titles, column, options) for column in range(len(titles))]
    roles = [role or "" for role in chosen]
    for rank in (0, 1):
        taken = set(roles)
        taken |= {UNCLEAR} if taken & {"supply", "demand"} else set()
        taken |= {"cost", "profit"} if taken & {"cost", "profit"} else set()
        for column, title in enumerate(titles):
            if not roles[column]:
                roles[column] = next((r for r in _named(kind, title, rank) if r not in taken), "")
                # Of the less likely titles, the first wins.
                taken |= {roles[column]} if rank else set()
    return roles


def _with_guesses(kind: TableKind, titles: Sequence[str], roles: Sequence[str]) -> list[str]:
    """A title that is not known may hold a word that is, as "Ship from" does."""
    guessed = list(roles)
    for column, title in enumerate(titles):
        role, taken = guess_of(kind, title), {*guessed}
        if not guessed[column] and role not in taken and not (role in _MONEY and taken & _MONEY):
            guessed[column] = role
    return guessed


def likely_roles(kind: TableKind, titles: Sequence[str], options: ImportOptions) -> list[str]:
    return _with_guesses(kind, titles, roles_of(kind, titles, options))


def guess_of(kind: TableKind, title: str) -> str:
    if any(_named(kind, title, rank) for rank in (0, 1)):
        return ""
    words = re.findall(r"[^\W\d_]{2,}", _UNITS.sub("", title[:80]).casefold())
    roles = {
        role for word in words for role in (*_named(kind, word, 0), *_HINTS[kind].get(word, ()))
    }
    return roles.pop() if len(roles) == 1 and not {*words} & _MISLEADING else ""


def is_known(title: str) -> bool:
    is_margin = plain(title) in SUPPLY_TITLES | DEMAND_TITLES
    return is_margin or any(_named(kind, title, rank) for kind in _TITLES for rank in (0, 1))


def sure_role(kind: TableKind, title: str) -> str:
    """Return the role that a title has whatever stands beside it, or "" if it has none."""
    return next(iter(_named(kind, title, 0)), "")


def without_letters(options: ImportOptions) -> ImportOptions:
    """Return the choices that go by title. Only capitals are letters, so "ID" becomes "id"."""
    columns = {}
    for key, role in options.columns.items():
        if not (match := _LETTER_KEY.fullmatch(key)):
            columns[key] = role
        elif len(match["letters"]) > 1:
            columns[key.lower()] = role
    return options.replace(columns=columns)


def matches(key: str, kind: TableKind, titles: Sequence[str], column: int) -> bool:
    """A key is a title or a letter. "arc:" or "node:" before it keeps it to one table."""
    own = key.removeprefix(f"{kind}:")
    if own == letter(column):
        return True
    if own.strip().casefold() != titles[column].casefold():
        return False
    # The preview's key for the third column, "arc:C", must not also mean one titled "c".
    return own == key or own not in map(letter, range(len(titles)))


def _chosen(
    kind: TableKind, titles: Sequence[str], column: int, options: ImportOptions
) -> str | None:
    for key, given in reversed(list(options.columns.items())):
        role = _ALIASES[kind].get(given, given)
        if matches(key, kind, titles, column) and role in (IGNORE, *ROLES[kind]):
            return role
    return None


@lru_cache(maxsize=4096)
def _named(kind: str, title: str, rank: int) -> tuple[str, ...]:
    word, found = plain(title), []
    # In a graph a weight is a cost, but not one in kilograms.
    if word == "weight" and _UNITS.search(title):
        return ()
    for role, titles in _TITLES[kind].items():
        known = f"{titles}|".split("|")[rank].split()
        if word in known or (role in ("from", "to") and _END_SUFFIX.sub("", word) in known):
            found.append(role)
    return tuple(found)
