"""Reading each format at two sizes, ten times apart, beside the usual library's plain read."""

import csv
import json
import tempfile
from pathlib import Path

import networkx as nx
from python_calamine import CalamineWorkbook

from netflow_gui import load, save
from tests.benchmarks.timing import table, timed
from tests.networks import sparse_network

SIZES = 20_000, 200_000


def calamine_values(path):
    book = CalamineWorkbook.from_path(path)
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


PEERS = {
    ".netflow": lambda path: json.loads(path.read_bytes()),
    ".min": lambda path: [line.split() for line in path.read_text().splitlines()],
    ".csv": lambda path: list(csv.reader(path.read_text().splitlines())),
    ".xlsx": calamine_values,
    ".graphml": nx.read_graphml,
    ".gml": nx.read_gml,
}


def rows(folder):
    networks = [sparse_network(0, arcs // 8, arcs) for arcs in SIZES]
    for suffix, peer in PEERS.items():
        for network in networks:
            save(network, path := folder / f"network{suffix}")
            times = {"load()": timed(lambda path=path: load(path))[0]}
            times["Peer"] = timed(lambda path=path, peer=peer: peer(path))[0]
            yield suffix, len(network.arc_table), times


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        table("Reading, in ms", ["load()", "Peer"], rows(Path(name)))
