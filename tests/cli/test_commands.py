import json
import subprocess
import sys
from fractions import Fraction

import pytest

from netflow_gui import load, solve
from netflow_gui.cli.main import main
from tests.networks import CASES


@pytest.fixture
def netflow(capsys):
    def run(*arguments):
        words = [str(CASES / f"{a[1:]}.netflow") if str(a)[0] == "@" else str(a) for a in arguments]
        return main(words), *capsys.readouterr()

    return run


def answers(output):
    return [json.loads(line, parse_float=Fraction) for line in output.splitlines()]


def test_one_line_for_each_file_and_bad_input_wins(netflow):
    files = ["@decimal-supplies", "@not-a-number", "@missing", "@hidden-bottleneck"]
    status, output, errors = netflow("solve", "--json", *files)
    optimal, bad, missing, infeasible = answers(output)
    assert (status, errors) == (2, "")
    assert (optimal["cost"], optimal["problem"]) == (Fraction(121, 10), "min-cost")
    assert (bad["status"], bad["warnings"], missing["status"]) == ("error", [], "error")
    assert "ivy → late" in bad["message"]
    assert sorted(infeasible["cut"]["nodes"]) == ["ring", "wardx", "wardy"]


@pytest.mark.parametrize(
    ("name", "status", "fields"),
    [
        ("@thirds", 0, {"cost", "flows", "prices", "tolls"}),
        ("@tied-cuts", 0, {"value", "flows", "cut"}),
        ("@unbalanced", 3, {"cut"}),
        ("@unbounded-cycle", 3, {"cycle"}),
        ("@max-flow-unbounded", 3, {"path"}),
    ],
)
def test_exit_status_and_fields(netflow, name, status, fields):
    code, output, _ = netflow("solve", "--json", name)
    always = {"status", "message", "warnings", "problem", "algorithm"}
    assert (code, set(answers(output)[0])) == (status, always | fields)


def test_a_fraction_is_never_rounded(netflow):
    assert "1/3" in answers(netflow("solve", "--json", "@thirds")[1])[0]["flows"]


def test_the_problem_and_terminals_can_be_given(netflow):
    terminals = ["--source", "dam", "--sink", "wardx", "--sink", "wardy"]
    _, output, _ = netflow(
        "solve", "--json", "@hidden-bottleneck", "--problem", "max-flow", *terminals
    )
    assert answers(output)[0]["value"] == 13
    status, _, errors = netflow("solve", "@tied-cuts", "--source", "nowhere")
    assert (status, "no node “nowhere”" in errors) == (2, True)


def test_text_for_people_with_steps(netflow):
    _, output, _ = netflow("solve", "--steps", "@paper-ford-fulkerson-fig1")
    assert output.index("Send 1 along P1 → P2 → P4") < output.index("Optimal: flow 3")
    assert "P1    P3     1      0      1  yes" in output
    _, output, _ = netflow("solve", "--steps", "--json", "@paper-ford-fulkerson-fig1")
    assert answers(output)[0]["steps"][-1].startswith("Optimal")


def test_convert_writes_and_warns(netflow, tmp_path):
    status, _, errors = netflow("convert", "@lower-bounds", tmp_path / "out.min")
    assert (status, solve(load(tmp_path / "out.min")).cost) == (0, 66)
    assert "names stand in comments" in errors
    status, _, errors = netflow("convert", "@lower-bounds", tmp_path / "no" / "out.min")
    assert (status, "was not written" in errors) == (2, True)


def test_solving_loads_no_qt():
    script = (
        "import sys; from netflow_gui.cli.main import main; main(sys.argv[1:]);"
        "sys.exit(any(name.startswith(('PySide', 'pyqtgraph')) for name in sys.modules))"
    )
    command = [sys.executable, "-c", script, "solve", str(CASES / "thirds.netflow")]
    run = subprocess.run(command, capture_output=True, check=False)
    assert (run.returncode, run.stdout[:7]) == (0, b"Optimal")


def test_a_rule_and_profits_can_be_asked_for(netflow):
    options = ["--algorithm", "network-simplex", "--rule", "first-found", "--steps"]
    assert "the first found" in netflow("solve", "@paper-jensen-simplex", *options)[1]
    (answer,) = answers(netflow("solve", "--json", "--maximise", "@transport-surplus")[1])
    assert answer["profit"] == -answer["cost"] > 1020
    assert sum(answer["remainders"].values()) == 20


def test_sensitivity_and_the_curves_of_one_arc(netflow, tmp_path):
    (tmp_path / "p.min").write_text("p min 2 2\nn 1 3\nn 2 -3\na 1 2 0 1 2\na 1 2 0 9 5\n")
    command = "solve", str(tmp_path / "p.min"), "--sensitivity", "--vary", "1"
    (answer,) = answers(netflow(*command, "--json")[1])
    found = answer["sensitivity"]
    assert (found["unique"], found["bottlenecks"], len(found["routes"])) == (True, [0], 2)
    assert found["arcs"][0]["cost_range"] == ["-inf", 5]
    assert (found["arcs"][0]["more"]["cost"], found["arcs"][0]["less"]["cost"]) == (-3, 3)
    assert answer["vary"]["capacity"]["corners"] == [[0, 15], [3, 6]]
    assert answer["vary"]["cost"] == {"corners": [[5, 15]], "slope_before": 1, "slope_after": 0}
    _, output, _ = netflow(*command, "-o", str(tmp_path / "out.csv"))
    assert "The optimum is unique." in output
    assert "Δ cost, upper +1" in (tmp_path / "out.csv").read_text(encoding="utf-8")
    assert netflow(*command[:-1], "3")[0] == 2


def test_a_network_of_profits_is_told_in_profits_throughout(netflow, tmp_path):
    (tmp_path / "p.min").write_text("p min 2 2\nn 1 3\nn 2 -3\na 1 2 0 1 2\na 1 2 0 2 5\n")
    command = "solve", str(tmp_path / "p.min"), "--maximise", "--sensitivity", "--vary", "2"
    output = netflow(*command)[1]
    assert "Unit profit" in output
    assert "Total profit" in output
    assert "Total cost" not in output
    assert output.endswith("To the left the slope is 2; to the right the slope is 2.\n")


@pytest.mark.parametrize("target", ["arcs.csv", "nodes.csv"])
@pytest.mark.parametrize("command", [("solve", "-o"), ("convert",)])
def test_no_command_writes_over_what_it_reads(netflow, tmp_path, command, target):
    texts = {"arcs.csv": "from,to,cost,owner\na,b,1,me\n", "nodes.csv": "node,supply\na,1\nb,-1\n"}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    arcs, nodes = (str(tmp_path / name) for name in texts)
    code, _, errors = netflow(
        command[0], arcs, *command[1:], str(tmp_path / target), "--nodes", nodes
    )
    assert (code, "would be written over" in errors) == (2, True)
    assert {name: (tmp_path / name).read_text() for name in texts} == texts
