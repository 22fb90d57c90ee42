"""The compiled path: the same answers as plain Python, never a wrapped number, and a cache."""

import itertools
import os
import re
import subprocess
import sys
import threading
from pathlib import Path

import networkx
import pytest

from netflow_gui import Arc, Network, Node, save, solve, to_networkx
from netflow_gui.base.progress import Cancelled
from netflow_gui.model.random_networks import RandomSettings
from netflow_gui.model.random_networks import random_network as generated
from netflow_gui.solvers import precompile
from netflow_gui.solvers.backends import compiler, engine
from netflow_gui.solvers.backends.compiler_process import SWITCH
from netflow_gui.solvers.backends.engine import TOO_LARGE_NOTE
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.methods.network_simplex.pivot_rules import RULES
from tests.benchmarks import families
from tests.networks import KERNEL_METHODS, PROBLEM_ALGORITHMS, random_network, sparse_network

SOLVERS = Path(precompile.__file__).parent
WITH_KERNELS = [pair for pair in PROBLEM_ALGORITHMS if pair[1] in KERNEL_METHODS]


@pytest.fixture
def always_compiled(monkeypatch):
    monkeypatch.setattr(engine, "MIN_COMPILED_ARCS", 0)


def answer(result):
    return result.message, result.flows, result.prices, result.warnings


@pytest.mark.parametrize(("problem", "algorithm"), WITH_KERNELS)
def test_compiled_and_plain_moves_give_the_same_answer(problem, algorithm, monkeypatch):
    networks = [random_network(seed, problem, with_start=seed % 2) for seed in range(100)]
    rules = itertools.cycle(RULES if algorithm == "network-simplex" else [None])
    runs = list(zip(networks, rules, strict=False))
    plain = [answer(solve(network, algorithm, rule=rule)) for network, rule in runs]
    monkeypatch.setattr(engine, "MIN_COMPILED_ARCS", 0)
    # So little effort for each call that every kernel is left and taken up again.
    monkeypatch.setattr(engine, "_COMPILED_EFFORT", 1)
    assert [answer(solve(network, algorithm, rule=rule)) for network, rule in runs] == plain


@pytest.mark.parametrize(("problem", "algorithm"), [*WITH_KERNELS, ("shortest-path", "auto")])
def test_a_run_goes_on_in_python_while_its_kernels_are_compiled(problem, algorithm, monkeypatch):
    networks = [generated(RandomSettings(problem, 12, seed)) for seed in range(6)]
    plain = [answer(solve(network, algorithm)) for network in networks]
    is_ready = itertools.cycle([False, False, True])
    monkeypatch.setattr(engine, "MIN_COMPILED_ARCS", 0)
    monkeypatch.setattr(engine, "_COMPILED_EFFORT", 1)
    monkeypatch.setattr(
        engine, "compiled_if_ready", lambda *call: next(is_ready) and compiler.compiled(*call)
    )
    assert [answer(solve(network, algorithm)) for network in networks] == plain


def test_the_samples_that_are_solved_beforehand_call_every_kernel(monkeypatch):
    """A new kernel that fails this needs a sample in precompile.py."""
    sources = "".join(path.read_text("utf-8") for path in SOLVERS.rglob("*.py"))
    named = set(re.findall(r"(?:ngine\.call|\bcompiled)\(\s*(?:\w+\.)?(\w+),", sources))
    monkeypatch.setattr(compiler, "_compiled", {})
    precompile.solve_samples()
    assert len(named) > 20
    assert named - {kernel.__name__ for kernel, _ in compiler._compiled} <= {"kernel"}


@pytest.mark.parametrize("family", ["grid", "road", "torus", "transport"])
def test_the_benchmarks_families_agree_with_networkx(family):
    instance = families.FAMILIES[family](3500)
    cheapest, most = instance.network("min-cost"), instance.network("max-flow")
    assert solve(cheapest).cost == networkx.network_simplex(to_networkx(cheapest))[0]
    assert solve(most).value == solve(most, "ford-fulkerson").value


@pytest.mark.parametrize(("problem", "algorithm"), WITH_KERNELS)
@pytest.mark.parametrize("bits", [40, 55, 57, 58, 59, 60, 61, 62, 63, 64])
def test_numbers_near_64_bits_never_wrap(always_compiled, problem, algorithm, bits):
    big = 2**bits
    ends = {"supply": big + 1}, {"supply": -big - 1}
    if problem.endswith("max-flow"):
        ends = {"role": "source"}, {"role": "sink"}
    arcs = [Arc("a", "b", upper=big, cost=big), Arc("a", "b", upper=1, cost=big - 1)]
    result = solve(Network([Node("a", **ends[0]), Node("b", **ends[1])], arcs, problem), algorithm)
    assert result.flows == [big, 1]
    if bits in (40, 64):
        assert (TOO_LARGE_NOTE in result.warnings) == (bits == 64)


def test_prices_that_grow_past_64_bits_in_mid_run_take_the_exact_path(always_compiled):
    nodes = [Node(str(index), supply=(index == 0) - (index == 200)) for index in range(201)]
    arcs = [Arc(str(index), str(index + 1), cost=2**57) for index in range(200)]
    result = solve(Network(nodes, arcs), "out-of-kilter")
    assert (result.cost, result.warnings) == (200 * 2**57, [TOO_LARGE_NOTE])


def test_a_maximum_flow_holds_no_pointless_circulation():
    networks = [random_network(seed, "max-flow") for seed in range(400)]
    for network in [*networks, families.grid(4000).network("max-flow")]:
        result, spare = solve(network), networkx.DiGraph()
        for arc, flow in zip(network.arcs, result.flows or (), strict=False):
            if abs(flow) > arc.lower:
                spare.add_edge(*(arc.tail, arc.head)[:: 1 if flow > 0 else -1])
        assert networkx.is_directed_acyclic_graph(spare)


@pytest.mark.parametrize(("problem", "algorithm"), WITH_KERNELS)
def test_a_run_reports_and_can_be_cancelled_in_the_middle(problem, algorithm, monkeypatch):
    monkeypatch.setattr(engine, "_COMPILED_EFFORT", 1000)
    family = families.grid if problem == "max-flow" else families.transport
    network, reports = family(3600).network(problem), []
    runner.solve(network, algorithm, reports.append)
    assert len(reports) > 6
    calls = itertools.count()

    def cancel(_activity):
        if next(calls) == 5:
            raise Cancelled

    with pytest.raises(Cancelled):
        runner.solve(network, algorithm, cancel)


def test_kernels_release_the_gil():
    solve(sparse_network(0, 300, 3200))
    assert compiler._compiled
    assert all(kernel.targetoptions["nogil"] for kernel in compiler._compiled.values())


def test_two_threads_can_solve_at_once():
    network, costs = sparse_network(0, 300, 3200), []
    threads = [threading.Thread(target=lambda: costs.append(solve(network).cost)) for _ in "ab"]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert costs == [solve(network, "out-of-kilter").cost] * 2


def test_a_single_small_solve_loads_no_compiler(tmp_path):
    save(families.grid(1000).network("max-flow"), tmp_path / "small.max")
    script = (
        "import sys; from netflow_gui.cli.main import main; main(); print('numba' in sys.modules)"
    )
    command = [sys.executable, "-c", script, "solve", "--json", str(tmp_path / "small.max")]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), SWITCH: "1"}
    run = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    assert '"status": "optimal"' in run.stdout
    assert (run.stdout.endswith("False\n"), run.stderr) == (True, "")
    assert not (tmp_path / "cache").exists()


def test_many_small_solves_turn_to_the_kernels_with_the_same_answer(monkeypatch):
    monkeypatch.setattr(engine, "_small_runs", engine._SmallRuns())
    monkeypatch.setattr(engine, "_ARCS_BEFORE_LOADING", 500)
    monkeypatch.setattr(engine, "never_blocks", lambda: True)
    monkeypatch.setattr(compiler, "_compiled", {})
    network = families.grid(200).network("min-cost")
    runs = [(answer(solve(network)), bool(compiler._compiled)) for _ in range(4)]
    assert runs == [(runs[0][0], is_warm) for is_warm in (False, False, False, True)]
