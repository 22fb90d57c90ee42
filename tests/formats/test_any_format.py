"""What holds for every format: round trips, damaged files, limits and linear programs."""

import dataclasses
import io
import random
import subprocess
import sys
import zipfile

import highspy
import pytest

from netflow_gui import InputError, Network, load, save, solve
from netflow_gui.base.progress import Cancelled
from netflow_gui.formats import registry
from netflow_gui.formats.common.source import Source
from tests.formats import test_sndlib, test_tntp
from tests.formats.dimacs import test_dimacs
from tests.formats.graph_files import test_graph_files
from tests.formats.tables import test_tables
from tests.networks import (
    SAMPLES,
    random_commodities,
    random_network,
    random_parametric,
    random_synthesis,
    sparse_network,
)

ONE_FLOW = ["min-cost", "max-flow", "min-cost-max-flow", "transportation"]
GENERAL = [".netflow", ".csv", ".tsv", ".xlsx", ".graphml", ".gml"]
NAMES = ["007", "1.10", "NA", "=A1+1", "<b>x</b>", 'say "hi"', "a,b;c", "東京", "'tis", "R&D",
         "1/2", "Total", "from", "-", "two\nlines", "#1", "TRUE", "1e5", "é"]  # fmt: skip
BOOK = test_tables.workbook(Arcs=[["from", "to", "cost"], ["a", "b", 1.5], ["b", "c", "=1+1"]])


def oddly_named(network, seed):
    names = random.Random(seed).sample(NAMES, len(network.nodes))
    new = {node.name: name for node, name in zip(network.nodes, names, strict=True)}
    nodes = [dataclasses.replace(node, name=new[node.name]) for node in network.nodes]
    arcs = [dataclasses.replace(a, tail=new[a.tail], head=new[a.head]) for a in network.arcs]
    return Network(nodes, arcs, network.problem, epsilon=network.epsilon)


@pytest.mark.parametrize("suffix", GENERAL)
def test_writing_then_reading_is_the_identity(tmp_path, suffix):
    for seed in range(60):
        made = random_network(seed, ONE_FLOW[seed % 4]) if seed % 5 else random_parametric(seed)
        network, path = oddly_named(made, seed), tmp_path / f"network{suffix}"
        assert save(network, path) == []
        again = load(path)
        for part in ("nodes", "arcs", "problem", "epsilon"):
            assert getattr(again, part) == getattr(network, part), seed


@pytest.mark.parametrize("suffix", [".graphml", ".gml"])
def test_what_the_answer_needs_is_never_left_out(tmp_path, suffix):
    network = random_commodities(1)
    with pytest.raises(InputError, match=r"cannot hold.*commodit"):
        save(network, tmp_path / f"network{suffix}")
    warnings = save(network.replace(problem="min-cost"), tmp_path / f"network{suffix}")
    assert any("commodit" in warning for warning in warnings)


@pytest.mark.parametrize(
    "problem", [*ONE_FLOW, "multi-commodity", "multi-commodity-max", "synthesis"]
)
def test_highs_solves_the_lp_file_to_the_same_optimum(tmp_path, problem):
    optimal = 0
    for seed in range(40):
        make = random_commodities if "commodity" in problem else random_network
        network = random_synthesis(seed) if problem == "synthesis" else make(seed, problem)
        result = solve(network)
        if result.value is None and "max" in problem:
            continue
        save(network, tmp_path / "model.lp")
        model = highspy.Highs()
        model.silent()
        assert model.readModel(str(tmp_path / "model.lp")) == highspy.HighsStatus.kOk
        model.run()
        is_optimal = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
        assert is_optimal == (result.status == "optimal"), seed
        if is_optimal:
            expected = result.value if problem == "max-flow" else result.cost
            assert model.getObjectiveValue() == pytest.approx(float(expected), abs=1e-6), seed
            optimal += 1
    assert optimal >= 8


def damaged(data, rng):
    scraps = [b"", b"-", b'"', b"[", b"]", b"<", b"\n", b"\xff", b"\0", b"1e400", b"inf",
              b"nan", b",", b"1/0", b"-1", b"9" * 25]  # fmt: skip
    for _ in range(rng.randint(1, 3)):
        at, other = (rng.randrange(len(data) + 1) for _ in range(2))
        scrap = rng.choice([*scraps, data[other : other + 30]])
        data = data[:at] + scrap + data[at + rng.choice([0, 1, 1, 3, 20, 10**6]) :]
    return data


def repacked(change):
    with (
        zipfile.ZipFile(io.BytesIO(BOOK)) as old,
        zipfile.ZipFile(data := io.BytesIO(), "w", 8) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return data.getvalue()


NET, TRIPS, *_ = test_tntp.FILES.values()
WHOLE = {
    "netflow": (SAMPLES / "version-1.netflow").read_text(encoding="utf-8"),
    "min": test_dimacs.MIN,
    "txt": test_sndlib.TEXT,
    "tntp": NET,
    "graphml": test_graph_files.YED,
    "gml": test_graph_files.GML,
    "csv": test_tables.FORMS["german"] + "\n\nnode;supply\nNA;1",
    "aligned": test_tables.FORMS["aligned"],
    "transportation": test_tables.TRANSPORTATION["last"],
    "xlsx": BOOK,
    "inside xlsx": BOOK,
}


@pytest.mark.parametrize("kind", WHOLE)
def test_damaged_input_gives_a_network_or_a_clear_error(tmp_path, kind):
    rng, refused, whole = random.Random(kind), 0, WHOLE[kind]
    (tmp_path / "x_trips.tntp").write_text(TRIPS)
    for _ in range(150 if "xlsx" in kind else 500):
        if kind == "inside xlsx":
            data = repacked(lambda _, part: damaged(part, rng) if rng.random() < 0.2 else part)
        else:
            data = damaged(whole if kind == "xlsx" else whole.encode(), rng)
        try:
            network = registry.read(Source(data, tmp_path / f"x_net.{kind}"))
        except InputError as error:
            refused += 1
            assert 10 < len(str(error)) < 700
        else:
            assert registry.read(Source(registry.PROJECT.write(network)[0])).arcs == network.arcs
    assert refused > 20


def bomb():
    with (
        zipfile.ZipFile(data := io.BytesIO(BOOK), "a", 8, compresslevel=1) as book,
        book.open("xl/worksheets/sheet2.xml", "w") as sheet,
    ):
        for _ in range(60):
            sheet.write(bytes(10**7))
    return data.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory and time with setrlimit")
def test_hostile_files_are_refused_under_a_cap_on_memory_and_time(tmp_path):
    entities = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 12))
    far = b'<c r="A1"', b'<c r="XFD1048576"'
    hostile = {
        "p min 1000000000000 1\n": "limit",
        "<NUMBER OF ZONES> 1\n<NUMBER OF NODES> 1000000000000\n<END OF METADATA>\n": "limit",
        "from,to,cost\na,b,1e999999999\n": "Row 2, column C",
        '{"format": "netflow", "version": 1, "epsilon": 1e999999999}': "1e999999999",
        '{"format": "netflow", "x": ' + "[" * 10**6: "nested",
        "graph [ " + "a [ " * 10**6: "nested",
        "<graphml>" + "<a>" * 10**6: "nested",
        f'<!DOCTYPE graphml [<!ENTITY e0 "x">{entities}]><graphml>&e11;</graphml>': "entit",
        bomb(): "limit",
        repacked(lambda _, part: part.replace(*far)): "row 1",
    }
    for index, content in enumerate(hostile):
        (tmp_path / str(index)).write_bytes(content.encode() if type(content) is str else content)
    program = (
        "import resource as r, sys; from netflow_gui.cli.main import main;"
        "r.setrlimit(r.RLIMIT_DATA, (2**30,) * 2); r.setrlimit(r.RLIMIT_CPU, (20, 20));"
        "sys.exit(main())"
    )
    command = [sys.executable, "-c", program, "solve", "--json", *map(str, range(len(hostile)))]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (run.returncode, run.stderr) == (2, "")
    for line, words in zip(run.stdout.splitlines(), hostile.values(), strict=True):
        assert words in line


@pytest.mark.parametrize("suffix", [*GENERAL, ".min"])
def test_reading_reports_its_progress_and_can_be_cancelled(tmp_path, suffix):
    def cancel(activity):
        raise Cancelled(activity)

    save(sparse_network(0, 30, 100), path := tmp_path / f"network{suffix}")
    with pytest.raises(Cancelled, match=r"Reading|Unpacking"):
        registry.read(Source.of_file(path, monitor=cancel))
