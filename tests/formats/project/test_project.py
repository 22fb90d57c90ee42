import json
import random
import re
from fractions import Fraction

import pytest

from netflow_gui import Arc, InputError, Network, Node, load, save, solve
from netflow_gui.formats.common import exact_json
from netflow_gui.formats.project import writer as project_writer
from tests.networks import CASES, EXPECTED, FLOW_PROBLEMS, SAMPLES, random_network, sparse_network

VERSION_1 = SAMPLES / "version-1.netflow"
TEXT = VERSION_1.read_text(encoding="utf-8")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.netflow"


def test_the_saved_sample_of_version_1_opens_whole_and_is_written_back_unchanged(path):
    network = load(VERSION_1)
    assert network.nodes[1] == Node(
        "Café <b>&", supply=Fraction(-1, 3), role="sink", x=200.5, y=-40
    )
    assert network.arcs[1] == Arc(
        "mill", "007", upper=10**19, slope=-1, undirected=True, bundles=("ferry",)
    )
    assert network.arcs[0].lower == Fraction(1, 10)
    assert save(network, path) == []
    assert path.read_text(encoding="utf-8") == TEXT


@pytest.mark.parametrize("name", [n for n, case in EXPECTED.items() if case["status"] != "error"])
def test_every_field_of_every_case_survives(name, path):
    def content(text):
        def exact(value):
            if isinstance(value, dict):
                defaults = {"lower": 0, "cost": 0, "supply": 0, "slope": 0, "upper": "inf"}
                return {k: exact(v) for k, v in value.items() if defaults.get(k, ...) != v}
            if isinstance(value, list):
                return [exact(item) for item in value]
            try:
                return Fraction(value)
            except ValueError:
                return value

        return exact(json.loads(text, parse_float=Fraction))

    save(load(CASES / name), path)
    assert content(path.read_text()) == content((CASES / name).read_text())


def test_writing_then_reading_is_the_identity(path):
    for seed in range(60):
        network = random_network(seed, FLOW_PROBLEMS[seed % 3], with_start=True)
        save(network, path)
        again = load(path)
        assert (again.problem, again.nodes) == (network.problem, network.nodes)
        assert again.arcs == network.arcs


@pytest.mark.parametrize(
    "name", ['a "b" \\ c', "two\nlines", "\ud800", " spaced ", "=A1+1", "1.10"]
)
def test_names_stay_text(name, path):
    save(Network([Node(name)]), path)
    assert load(path).nodes[0].name == name


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_files_as_editors_save_them(encoding, line_end, path):
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert load(path).nodes == load(VERSION_1).nodes


def test_unknown_fields_and_unused_data_are_named():
    warnings = " ".join(solve(load(VERSION_1)).warnings)
    unknown = ["“colour” of node Café", "“survey”", "“note”", "“author”"]
    unused = ["marks on Café <b>& and 泉", "slopes", "ferry", "mill – 泉", "epsilon"]
    assert [words for words in unknown + unused if words not in warnings] == []


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"lower": 0.1', '"lower": 7', "Line 13: Arc 1 .mill → Café.*lower bound 7 is above"),
        ('"cost": -2.5', '"cost": NaN', "Line 13, arc 1 .*cost: “NaN” is not a number"),
        ('"cost": -2.5', '"cost": "2,5"', "Line 13.*decimal point"),
        ('"cost": -2.5', '"cost": true', "Line 13.*cost: this must be a number"),
        ('"cost": -2.5', '"cost": null', "Line 13.*cost: this must be a number"),
        ('"cost": -2.5', '"cost": "inf"', "Line 13.*cost must be finite"),
        ('"cost": -2.5', '"cost": 1e999999999', "Line 13.*more than 100 digits"),
        ('"cost": -2.5', '"cost": ' + "9" * 5000, "Line 13.*more than 100 digits"),
        ('"cost": -2.5', '"cost": 1, "cost": 2', "Line 13.*“cost” is given twice"),
        ('"upper": 6,', '"upper": "-inf",', "Line 13.*upper: −∞"),
        ('"to": "007"', '"to": "008"', "Line 14, arc 2 .*to: there is no node “008”"),
        ('"to": "007", ', "", "Line 14, arc 2 .*to: this field is missing"),
        ('"slope": -1', '"lower": 1', "Line 14.*undirected arc cannot have the lower bound 1"),
        ('["ferry"]', '["ship"]', "Line 14.*no bundle “ship”"),
        ('"name": "007"', '"name": "mill"', "Line 9: There is already a node called “mill”"),
        ('"role": "source"', '"role": "slack"', "Line 10: Only one node can be the slack node"),
        ('"role": "source"', '"role": "well"', "Line 10.*“well” is not a role"),
        ('"x": 0, ', "", "Line 7: Node mill: a position needs both"),
        ('"mill": 3', '"moll": 3', "Line 18, commodity 1 .grain., supply: there is no node"),
        ('"min-cost"', '"cheap"', "Line 4, problem: “cheap” is not a problem"),
        ('"version": 1', '"version": 3', "Line 3: the file has format version 3.*newer"),
        ('"format": "netflow"', '"format": "geo"', "not a project"),
        (
            '"source"}\n',
            '"source"},\n',
            r"Line \d+, column \d+: the JSON is broken. Remove the comma",
        ),
        ('office"\n}', 'office"', "JSON is broken. The file ends too soon"),
        ('"planning office"', "[" * 100_000, "nested more than"),
        ('"planning office"', "[" * 400 + "]" * 400, "nested more than"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_input_is_refused_with_its_place(old, new, message, path):
    assert TEXT.count(old) == 1
    path.write_text(TEXT.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=f"plan.netflow: .*{message}"):
        load(path)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
def test_a_project_saved_by_notepad_opens(path, encoding):
    path.write_text(text := TEXT.replace("泉", "x"), encoding="utf-8")
    nodes = load(path).nodes
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert load(path).nodes == nodes
    assert any("cp1252" in note for note in load(path).reading_notes) == (encoding == "cp1252")


def test_damage_gives_a_network_or_a_message_and_nothing_else(path):
    rng, refused = random.Random(0), 0
    values = ["null", "[]", "{}", '"x"', "-1", "true", "1.5", '["mill"]', '{"grain": 1}']
    pieces = TEXT.split(": ")
    for _ in range(600):
        damaged, at = pieces.copy(), rng.randrange(1, len(pieces))
        damaged[at] = rng.choice([f'{rng.choice(values)}, "was": {pieces[at]}', pieces[at][1:]])
        path.write_text(": ".join(damaged), encoding="utf-8")
        try:
            save(load(path), path)
        except InputError:
            refused += 1
        else:
            load(path)
    assert 100 < refused < 600


@pytest.mark.parametrize("seed", range(4))
def test_reading_in_batches_agrees_with_reading_at_once_also_on_damaged_files(
    path, monkeypatch, seed
):
    def outcome(batch):
        monkeypatch.setattr(exact_json, "_BATCH", batch)
        try:
            return project_writer.write(load(path))
        except InputError as error:
            return str(error)

    rng = random.Random(seed)
    plain, _ = project_writer.write(sparse_network(seed, 12, 30))
    monkeypatch.setattr(exact_json, "_BATCH", 50)
    assert len(list(exact_json.loads_in_batches(plain, ["arcs"])["arcs"])) > 3
    pieces = [
        "",
        "},\n",
        ",",
        "\n ]",
        '], "x": [',
        '], "": [',
        '"cost": 1, ',
        '"a": {"b": {},\n"c": 1}, ',
    ]
    for text in (plain, TEXT):
        for _ in range(150):
            at = rng.choice([m.end() for m in re.finditer(r"[{}\[,]", text)])
            path.write_text(text[:at] + rng.choice(pieces) + text[at + rng.randrange(2) :], "utf-8")
            assert outcome(50) == outcome(10**9)
