"""The package as a script or a notebook uses it."""

import copy
import math
import pickle
import re
import signal
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import highspy
import numpy as np
import pandas as pd
import pytest

import netflow_gui as nf
from netflow_gui import Arc, InputError, Network, Node
from netflow_gui.model import edits
from tests.networks import CASES, EXPECTED, case, sparse_network
from tests.solvers.analysis.test_summary import CHAIN
from tests.solvers.plans import depots

SOLVABLE = [
    name.removesuffix(".netflow") for name, each in EXPECTED.items() if each["status"] != "error"
]


def test_networks_compare_by_value_and_cannot_be_changed():
    twin = Network(CHAIN.nodes, CHAIN.arcs)
    assert (twin, hash(twin)) == (CHAIN, hash(CHAIN))
    assert CHAIN not in (
        CHAIN.with_arc("Far", "Kiosk", cost=1),
        CHAIN.replace(problem="max-flow"),
        1,
    )
    with pytest.raises(AttributeError, match=r"replace\(problem="):
        CHAIN.problem = "max-flow"
    assert repr(CHAIN) == "<Network min-cost: 6 nodes ('Near', 'Far', 'Spare' and 3 more), 6 arcs>"


def test_every_case_survives_pickle_and_networkx():
    for name in SOLVABLE:
        network, result = case(name), nf.solve(case(name))
        assert pickle.loads(pickle.dumps(network)) == copy.deepcopy(network) == network, name
        again = nf.solve(nf.from_networkx(nf.to_networkx(network)))
        assert (again.status, again.cost, again.value) == (result.status, result.cost, result.value)


def test_replace_takes_records_and_keeps_what_they_do_not_hold():
    bent = edits.set_extras(edits.set_arcs(CHAIN, [5], bend=0.5), title="Plan")
    fewer = bent.replace(arcs=[replace(arc, cost=1) for arc in bent.arcs[1:]])
    assert (nf.solve(fewer).cost, fewer.arc_table.bend[4], fewer.extras.title) == (68, 0.5, "Plan")
    with pytest.raises(InputError, match="there is no node “Near”"):
        CHAIN.replace(nodes=CHAIN.nodes[1:])
    with pytest.raises(TypeError, match="no part 'edges'"):
        CHAIN.replace(edges=[])
    with pytest.raises(InputError, match="is not a problem"):
        CHAIN.replace(problem="cheapest")


def test_one_node_or_arc_is_changed_in_one_call_and_checked():
    assert nf.solve(CHAIN.with_node("Near", closed=True)).cost == 272
    assert CHAIN.with_arc("Far", "Kiosk", cost=0.1).arcs[5].cost == Fraction(1, 10)
    with pytest.raises(InputError, match="lower bound 9 is above"):
        CHAIN.with_arc("Depot", "Kiosk", lower=9)
    with pytest.raises(KeyError, match="No arc leads from 'Shop'"):
        CHAIN.with_arc("Shop", "Depot", cost=1)
    with pytest.raises(TypeError, match="capcity"):
        CHAIN.with_node("Depot", capcity=1)


def test_flows_are_found_by_their_ends():
    arcs = [Arc("a", "b", upper=1), Arc("b", "a", cost=1, undirected=True)]
    result = nf.solve(Network([Node("a", supply=3), Node("b", supply=-3)], arcs))
    assert (result.flows, result.flow("a", "b"), result.flow("b", "a")) == ([1, -2], 3, -2)


def test_from_two_data_frames_to_a_data_frame():
    arcs = pd.DataFrame(
        {
            "Origin": ["P", "Q"],
            "Destination": ["007", "007"],
            "Cost": [0.1, 2.0],
            "Capacity": [5, np.nan],
            "Lane ID": ["L1", "L2"],
            "Flow": ["fast", "slow"],
        }
    )
    nodes = pd.DataFrame({"Supply": ["<=9", "<=9", -8]}, index=["P", "Q", "007"])
    result = nf.solve(nf.from_pandas(arcs, nodes))
    frame = result.to_pandas("arcs")
    assert result.cost == Fraction(13, 2)
    assert (list(frame["flow"]), list(frame["Lane ID"]), list(frame["to"])) == (
        [5, 3],
        ["L1", "L2"],
        ["007"] * 2,
    )
    assert (frame["flow_cost"].dtype, frame["flow_cost"].sum()) == (float, 6.5)
    assert result.to_pandas("arcs", exact=True)["cost"][0] == Fraction(1, 10)
    assert list(result.to_pandas("nodes")["net_outflow"]) == [5, 3, -8]
    with pytest.raises(InputError, match=r"Row 1 of arcs.*“dear”"):
        nf.from_pandas(arcs.assign(Cost=[1, "dear"]), nodes)


def test_every_table_that_is_offered_can_be_had():
    project = nf.add_scenario(CHAIN, "No Near", CHAIN.with_node("Near", closed=True))
    result = nf.solve(project)
    with pytest.raises(KeyError) as refusal:
        result.table("flows")
    names = re.findall(r"'(\w+)'", str(refusal.value).replace("\\", ""))[1:]
    assert {"arcs", "routes", "bottlenecks", "sensitivity", "arc_failures"} <= set(names)
    assert all(len(result.to_pandas(name)) for name in names)
    assert (
        result.table("scenarios")["No Near"][2] == nf.solve(project, scenario="No Near").cost == 272
    )
    assert result.table("node_failures")["shortfall"] == [25, 13, 0]
    assert "Spare is idle" in result.summary()


def test_arrays_give_the_same_network_as_records():
    network = sparse_network(1, 30, 90)
    arcs, nodes = network.arc_table, network.node_table
    values = {name: arcs.column(name).floats() for name in ("lower", "upper", "cost")}
    built = nf.from_arrays(
        arcs.tail, arcs.head, supply=nodes.supply.floats(), names=list(nodes.name), **values
    )
    assert built.arcs == network.arcs
    assert nf.solve(
        nf.from_arrays([0, 0], [1, 1], upper=[0.1, 0.2], sources=0, sinks=1)
    ).value == Fraction(3, 10)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"heads": [1]}, "2 tails and 1 heads"),
        ({"heads": [1, -1]}, "heads must be a flat array"),
        ({"cost": [1, math.nan]}, "cost: "),
        ({"upper": [1, 2, 3]}, "upper must be one number or 2"),
        ({"supply": [1, -1]}, "no node 2"),
        ({"lower": 5, "upper": [9, 4]}, r"Arc 2 \(1 → 2\)"),
    ],
)
def test_bad_arrays_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        nf.from_arrays(**{"tails": [0, 1], "heads": [1, 2], **given})


def test_progress_is_told_and_an_interrupt_passes_through_highs():
    told = []

    def interrupt(text):
        told.append(text)
        if sum("Best cost" in each for each in told) == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        nf.solve(depots(0, 12, 40), progress=interrupt)
    assert "Stop" not in told[-1]


def test_ctrl_c_inside_highs_is_an_interrupt_and_no_error(monkeypatch):
    honest = highspy.Highs.run

    def run(highs):
        highs.cbMipInterrupt.subscribe(lambda _event: signal.raise_signal(signal.SIGINT))
        return honest(highs)

    monkeypatch.setattr(highspy.Highs, "run", run)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        nf.solve(depots(0, 12, 40))
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def test_solving_again_from_an_earlier_result():
    changed = CHAIN.with_arc("Near", "Depot", upper=3)
    assert nf.solve(changed, start=nf.solve(CHAIN)).cost == nf.solve(changed).cost == 260


@pytest.mark.usefixtures("qapp")
def test_a_network_a_result_a_step_and_a_run_show_as_pictures(tmp_path):
    network = Network([Node("<b>", supply=2), Node("t", supply=-2)], [Arc("<b>", "t", cost=3)])
    run = list(nf.steps(network))
    pictures = [each._repr_svg_() for each in (network, nf.solve(network), run[2])]
    assert len(set(pictures)) == 3
    assert all(ElementTree.fromstring(each).tag.endswith("svg") for each in pictures)
    page = nf.steps(network)._repr_html_()
    assert (page.count("<figure"), "<b>" in page) == (len(run), False)
    nf.draw(run[2], tmp_path / "step.png", size=(400, 300))
    assert (tmp_path / "step.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.usefixtures("qapp")
def test_a_script_writes_both_kinds_of_report(tmp_path):
    nf.report(CHAIN, tmp_path / "short.html", summary=True)
    nf.report(case("thirds"), tmp_path / "worked.html", "network-simplex")
    assert "Spare is idle" in (tmp_path / "short.html").read_text(encoding="utf-8")
    assert "Phase 1" in (tmp_path / "worked.html").read_text(encoding="utf-8")


def test_neither_qt_nor_pandas_is_loaded_until_it_is_needed():
    script = (
        "import sys, netflow_gui as nf; r = nf.solve(nf.load(sys.argv[1])); r.table(); r.summary();"
        "sys.exit(any(name.startswith(('PySide', 'pandas')) for name in sys.modules))"
    )
    command = [sys.executable, "-c", script, str(CASES / "thirds.netflow")]
    assert subprocess.run(command, check=False).returncode == 0
