"""A seeded generator of spreadsheets in the layouts that people use, each with its optimum."""

import csv
import io
import random
from dataclasses import dataclass, field
from itertools import zip_longest

import openpyxl

from netflow_gui import Arc, Commodity, Network, Node, solve

TERMS = "supply demand cost plan capacity total maximise start end node assignment"
LANGUAGES = [
    dict(zip(TERMS.split(), text.split("|"), strict=True))
    for text in (
        "Supply|Demand|Unit cost|Shipments|Route capacity|Total|Maximize profit|From|To|Node|Jobs",
        "Available|Required|$ per ton|Tons sent|Max load|Sum|Maximise the total contribution|"
        "Origin|Destination|Name|Assignment costs",
        "Capacity (t)|Orders|Freight rates|Optimal plan|Lane limits|Total shipped|Objective (max)|"
        "source|target|Site|Hours per worker",
        "Angebot|Bedarf|Kosten|Transportplan|Kapazität|Summe|Gewinn maximieren|Von|Nach|Knoten|"
        "Zuordnung",
        "Offre|Demande|Coût unitaire|Quantités|Capacité|Total|Maximiser la marge|Origine|"
        "Destination|Nom|Affectation",
        "Oferta|Demanda|Costo unitario|Envíos|Capacidad|Suma|Maximizar el beneficio|Origen|Destino|"
        "Nodo|Asignación",
        "Disponível|Procura|Custo|Quantidades|Capacidade|Soma|Maximizar o lucro|Origem|Destino|"
        "Nome|Tarefas",
    )
]
NAMES = [
    ("Alder Birch Cedar Elm Fir Gorse", "Penn Quay Ross Stow Tarn Usk"),
    (
        "Plant_1 Plant_2 Plant_3 Plant_4 Plant_5 Plant_6",
        "Dest_1 Dest_2 Dest_3 Dest_4 Dest_5 Dest_6",
    ),
    ("A B C D E F", "X Y Z W V M"),
    ("S1 S2 S3 S4 S5 S6", "D1 D2 D3 D4 D5 D6"),
    ("Köln São_Paulo Łódź Århus Nîmes Cádiz", "St._Louis New_York Lyon Hull Porto Graz"),
]


def transposed(rows):
    return [list(row) for row in zip_longest(*rows, fillvalue="")]


@dataclass
class Case:
    """The sheets of a file and of its node files, and the network that they mean."""

    sheets: dict
    network: Network
    node_files: list = field(default_factory=list)


class Layouts:
    """Makes one random problem, and lays it out in any of the kinds."""

    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        self.words, self.is_transposed = rng.choice(LANGUAGES), rng.random() < 0.4
        self.all_names = [[n.replace("_", " ") for n in side.split()] for side in rng.choice(NAMES)]
        self.origins, self.goals = (names[: rng.randint(2, 5)] for names in self.all_names)
        self.demand = [rng.randint(12, 60) for _ in self.goals]
        cuts = sorted(rng.sample(range(1, sum(self.demand)), len(self.origins) - 1))
        self.supply = [b - a for a, b in zip([0, *cuts], [*cuts, sum(self.demand)], strict=True)]
        self.costs = self.grid(lambda: rng.randint(2, 40) / rng.choice([1, 1, 4]))

    def grid(self, value):
        return [[value() for _ in self.goals] for _ in self.origins]

    def network(self, upper=None, sign=1):
        amounts = [*self.supply, *(-each for each in self.demand)]
        nodes = [Node(n, supply=b) for n, b in zip(self.origins + self.goals, amounts, strict=True)]
        arcs = [
            Arc(one, other, cost=sign * self.costs[i][j], upper=upper[i][j] if upper else "inf")
            for i, one in enumerate(self.origins)
            for j, other in enumerate(self.goals)
        ]
        return Network(nodes, arcs, "transportation")

    def plan(self):
        flows = iter(solve(self.network()).flows)
        return self.grid(lambda: next(flows))

    def add_spare_supply(self):
        self.supply[0] += self.rng.choice([0, 0, 7, 25])

    def block(self, cells, title="", right=(), below=()):
        """`right` and `below` are margins, each a label and its cells."""
        rows = [["", *self.goals], *([n, *row] for n, row in zip(self.origins, cells, strict=True))]
        for label, values in right:
            for row, value in zip(rows, [label, *values], strict=True):
                row.append(value)
        rows += [[label, *values] for label, values in below]
        rows = transposed(rows) if self.is_transposed else rows
        if self.rng.random() < 0.5:
            rows[0][0] = title
            return rows
        return [[title], *rows] if title else rows

    def with_amounts(self, cells, title=""):
        right, below = [(self.words["supply"], self.supply)], [(self.words["demand"], self.demand)]
        return self.block(cells, title, right, below)

    def sums(self, cells, label):
        return [(label, [*map(sum, cells)])], [(label, [*map(sum, transposed(cells))])]

    def place(self, *blocks, shuffle=False):
        """Put blocks under or beside each other, away from the corner and under a heading."""
        rng, blocks = self.rng, list(blocks)
        if shuffle:
            rng.shuffle(blocks)
        gap = [[]] * rng.randint(1, 2)
        if rng.random() < 0.35:
            rows = transposed([row for block in blocks for row in (*transposed(block), *gap)])
        else:
            rows = [row for block in blocks for row in (*block, *gap)]
        heading = rng.choice([[], [], [["Gravel, May"], []], [[], []], [["Week", 12], []]])
        indent = [""] * rng.choice([0, 0, 1, 3])
        return {"Sheet1": [[*indent, *row] for row in (*heading, *rows)]}

    def plain(self):
        self.add_spare_supply()
        title = self.rng.choice(["", self.words["cost"]])
        return Case(self.place(self.with_amounts(self.costs, title)), self.network())

    def unknown_margins(self):
        supply, demand = self.rng.choice(
            [
                ("Makes", self.words["demand"]),
                (self.words["supply"], "Takes"),
                ("Has", "Takes"),
                ("", ""),
            ]
        )
        if (supply, demand) != ("Has", "Takes"):
            self.add_spare_supply()
        block = self.block(self.costs, "", [(supply, self.supply)], [(demand, self.demand)])
        return Case(self.place(block), self.network())

    def sums_without_labels(self):
        self.add_spare_supply()
        blanks = [""] * len(self.goals)
        below = [("", [*blanks, sum(self.supply)]), (self.words["demand"], self.demand)]
        if self.rng.random() < 0.5:
            below = [(self.words["demand"], [*self.demand, "", sum(self.demand)]), below[0]]
        block = self.block(self.costs, "", [(self.words["supply"], self.supply)], below)
        return Case(self.place(block), self.network())

    def amounts_first(self):
        rows = [
            ["", *self.demand],
            *([b, *r] for b, r in zip(self.supply, self.costs, strict=True)),
        ]
        rows = transposed(rows) if self.is_transposed else rows
        return Case({"Sheet1": rows}, self.network())

    def maximised(self):
        block = [[self.words["maximise"]], *self.with_amounts(self.costs)]
        return Case(self.place(block), self.network(sign=-1))

    def plan_and_costs(self):
        self.add_spare_supply()
        rng, plan = self.rng, self.plan()
        titles = [rng.choice(["", self.words[term]]) for term in ("cost", "plan")]
        where = rng.choice(["costs", "plan", "both"])
        costs = (self.block if where == "plan" else self.with_amounts)(self.costs, titles[0])
        if where == "costs":
            totals = self.sums(plan, rng.choice(["", self.words["total"]]))
            shipped = self.block(plan, titles[1], *rng.choice([totals, ()]))
        else:
            shipped = self.with_amounts(plan, titles[1])
        return Case(self.place(costs, shipped, shuffle=True), self.network())

    def money_spent(self):
        plan = self.plan()
        spent = [
            [a * b for a, b in zip(*rows, strict=True)]
            for rows in zip(plan, self.costs, strict=True)
        ]
        blocks = (
            self.with_amounts(self.costs),
            self.block(plan, self.words["plan"], *self.sums(plan, self.words["total"])),
            self.block(spent, "Cost"),
        )
        total = [["Total cost", sum(map(sum, spent))]]
        return Case(self.place(*self.rng.sample(blocks, 3), total), self.network())

    def signs(self):
        self.add_spare_supply()
        rng = self.rng
        plan = rng.choice([self.plan(), self.grid(lambda: 0), self.grid(lambda: 1)])
        right, below = self.sums(plan, rng.choice(["", self.words["total"]]))
        labels = rng.choice([("", ""), (self.words["supply"], self.words["demand"])])
        right += [("", [rng.choice(["<=", "≤"])] * len(self.origins)), (labels[0], self.supply)]
        below += [("", [rng.choice(["=", ">="])] * len(self.goals)), (labels[1], self.demand)]
        costs = self.block(self.costs, rng.choice(["", self.words["cost"]]))
        shipped = self.block(plan, rng.choice(["", self.words["plan"]]), right, below)
        return Case(self.place(costs, shipped, shuffle=True), self.network())

    def route_limits(self):
        upper = [[x + self.rng.randint(1, 9) for x in row] for row in self.plan()]
        self.costs = self.grid(lambda: self.rng.randint(2, 40))
        blocks = [self.with_amounts(self.costs, self.words["cost"])]
        self.is_transposed ^= self.rng.random() < 0.2
        blocks.append(self.block(upper, self.words["capacity"]))
        if self.rng.random() < 0.3:
            return Case({"One": blocks[0], "Two": blocks[1]}, self.network(upper))
        return Case(self.place(*blocks, shuffle=True), self.network(upper))

    def _through_hubs(self):
        """Add two hubs to both sides. Return the network and the number of true origins."""
        network, count, hubs = self.network(), len(self.origins), ["Hub 1", "Hub 2"]
        for row in self.costs:
            row[:0] = [self.rng.randint(1, 9) for _ in hubs]
        self.costs += [["-", "-", *(self.rng.randint(1, 9) for _ in self.goals)] for _ in hubs]
        self.origins, self.goals = [*self.origins, *hubs], [*hubs, *self.goals]
        arcs = [
            Arc(one, other, cost=cost)
            for one, row in zip(self.origins, self.costs, strict=True)
            for other, cost in zip(self.goals, row, strict=True)
            if cost != "-"
        ]
        nodes = [Node(n.name, supply=min(n.supply, 0), supply_max=n.supply) for n in network.nodes]
        return Network([*nodes, *map(Node, hubs)], arcs), count

    def hubs(self):
        self.add_spare_supply()
        network, _ = self._through_hubs()
        none = [self.rng.choice([0, ""])] * 2
        self.supply, self.demand = [*self.supply, *none], [*none, *self.demand]
        return Case(self.place(self.with_amounts(self.costs)), network)

    def two_stages(self):
        network, count = self._through_hubs()
        origins, goals, costs, title = self.origins, self.goals, self.costs, self.words["cost"]
        self.origins, self.goals = origins[:count], goals[:2]
        first = self.block(
            [r[:2] for r in costs[:count]], title, [(self.words["supply"], self.supply)]
        )
        self.origins, self.goals = goals[:2], goals[2:]
        second = self.block(
            [r[2:] for r in costs[count:]], title, [], [(self.words["demand"], self.demand)]
        )
        arcs = [arc for arc in network.arcs if "Hub" in arc.tail + arc.head]
        return Case(self.place(first, second, shuffle=True), Network(network.nodes, arcs))

    def assignment(self):
        size = self.rng.randint(3, 5)
        self.origins, self.goals = (names[:size] for names in self.all_names)
        self.supply = self.demand = [1] * size
        self.costs = self.grid(lambda: self.rng.randint(2, 40))
        return Case(self.place(self.block(self.costs, self.words["assignment"])), self.network())

    def amount_lists(self):
        """Return a list of supplies and one of demands, each in an order of its own."""
        lists = []
        for term, names, amounts in (
            ("supply", self.origins, self.supply),
            ("demand", self.goals, self.demand),
        ):
            rows = self.rng.sample([*map(list, zip(names, amounts, strict=True))], len(names))
            title = self.rng.choice(["", self.words["node"], "Where"])
            lists.append([[title, self.words[term]], *rows])
        return lists

    def with_lists(self, block):
        lists, where = self.amount_lists(), self.rng.choice(["files", "sheets", "sheet"])
        if where == "files":
            return Case({"Sheet1": block}, self.network(), lists)
        if where == "sheets":
            return Case({"One": lists[0], "Two": block, "Three": lists[1]}, self.network())
        return Case(self.place(block, *lists, shuffle=True), self.network())

    def matrix_and_lists(self):
        self.add_spare_supply()
        return self.with_lists(self.block(self.costs))

    def lanes(self):
        arcs = [[arc.tail, arc.head, float(arc.cost)] for arc in self.network().arcs]
        return [[self.words[term] for term in ("start", "end", "cost")], *arcs]

    def lanes_and_lists(self):
        return self.with_lists(self.lanes())

    def repeated_amounts(self):
        self.add_spare_supply()
        amount = dict(zip(self.origins + self.goals, self.supply + self.demand, strict=True))
        amount |= {
            self.words["start"]: self.words["supply"],
            self.words["end"]: self.words["demand"],
        }
        rows = [[*row, amount[row[0]], amount[row[1]]] for row in self.lanes()]
        return Case(self.place(rows), self.network())

    def index_as_names(self):
        count = len(self.origins)
        self.origins = [*map(str, range(count))]
        self.goals = [str(count + each) for each in range(len(self.goals))]
        nodes = [[n.name, self.rng.randint(0, 9), -n.supply] for n in self.network().nodes]
        lanes = self.lanes()
        if self.rng.random() < 0.5:
            lanes = [[index - 1 if index else "", *row] for index, row in enumerate(lanes)]
        return Case({"Sheet1": lanes}, self.network(), [[["", "height", "demand"], *nodes]])

    def commodities(self):
        goods = [
            Commodity(name, {self.origins[index]: amount, self.goals[index]: -amount})
            for index, (name, amount) in enumerate(zip(("salt", "lime"), self.demand, strict=False))
        ]
        rows = [[each.name, *entry] for each in goods for entry in each.supply.items()]
        listed = [[self.rng.choice(["Commodity", "Product"]), self.words["node"], "Supply"], *rows]
        network = self.network()
        network = Network(
            [Node(n.name) for n in network.nodes],
            network.arcs,
            "multi-commodity",
            commodities=goods,
        )
        if self.rng.random() < 0.5:
            return Case({"Lanes": self.lanes(), "Goods": listed}, network)
        return Case(self.place(self.lanes(), listed, shuffle=True), network)

    def write(self, sheets, path):
        """Write a workbook or a CSV file, and return its path."""
        if len(sheets) > 1 or self.rng.random() < 0.3:
            book = openpyxl.Workbook()
            book.remove(book.active)
            for title, rows in sheets.items():
                page = book.create_sheet(title)
                for row in rows:
                    page.append([None if cell == "" else cell for cell in row])
            book.save(path := path.with_suffix(".xlsx"))
            return path
        delimiter, (rows,) = self.rng.choice(",,;\t"), sheets.values()
        rows = transposed(transposed(rows)) if self.rng.random() < 0.6 else rows
        mark = "," if delimiter == ";" else "."
        spelt = [
            [f"{c:g}".replace(".", mark) if type(c) is float else c for c in row] for row in rows
        ]
        csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(spelt)
        path.with_suffix(".csv").write_bytes(text.getvalue().encode())
        return path.with_suffix(".csv")


KINDS = [
    "plain",
    "unknown_margins",
    "sums_without_labels",
    "amounts_first",
    "maximised",
    "plan_and_costs",
    "money_spent",
    "signs",
    "route_limits",
    "hubs",
    "two_stages",
    "assignment",
    "matrix_and_lists",
    "lanes_and_lists",
    "repeated_amounts",
    "index_as_names",
    "commodities",
]


def write_case(kind, seed, folder):
    """Return the path of a file of this kind, those of its node files, and its network."""
    layouts = Layouts(f"{kind} {seed}")
    case = getattr(layouts, kind)()
    nodes = [
        layouts.write({"Sheet1": rows}, folder / f"nodes{index}")
        for index, rows in enumerate(case.node_files)
    ]
    return layouts.write(case.sheets, folder / "main"), nodes, case.network
