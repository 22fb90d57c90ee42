"""Running a method with random valid answers to its questions."""

import itertools
from collections import Counter

from netflow_gui.base.numbers import INFINITY
from netflow_gui.solvers.dispatch import runner


def random_path(ways, rng, path=()):
    if ways.is_complete(path):
        return list(path)
    moves = ways.moves_from(ways.nodes(path)[-1:] or ways.starts)
    rng.shuffle(moves)
    onward = (random_path(ways, rng, (*path, m)) for m in moves if not ways.objection_to(path, m))
    return next(filter(None, onward), None)


def candidates(question, default, reduction, rng):
    """Some answers of the right form, of which at least one is valid."""
    nodes = range(len(reduction.nodes))
    if question.form == "path":
        stray = [rng.randrange(2 * len(reduction.arcs))]
        path = random_path(question.path_rules, rng)
        return [path, stray] if question.objection(path) is None else [default, path, stray]
    if question.form == "node":
        return nodes
    if question.form == "nodes":
        pairs = (rng.sample(nodes, 2) for _ in range(10))
        return [default, *pairs, *([n for n in nodes if rng.random() < 0.5] for _ in range(20))]
    if question.form == "number":
        return (
            [default, 1] if default == INFINITY else [default, default + 1, default - 1, INFINITY]
        )
    return range(len(reduction.arcs if question.form == "arc" else question.words))


def random_steps(network, algorithm, rng, seen=None, rule=None):
    """`seen` counts the answers that were refused, and those that were not the rule's."""
    seen = Counter() if seen is None else seen

    def choose(default, ask):
        question = ask()
        assert question.objection(default) is None
        answers = candidates(question, default, run.reduction, rng)
        verdicts = [(answer, question.objection(answer)) for answer in answers]
        valid = [answer for answer, objection in verdicts if objection is None]
        assert question.form != "number" or valid == [default]
        answer = rng.choice(valid)
        seen.update(refused=len(verdicts) - len(valid), own=answer != default)
        return answer

    run = runner.begin(network, algorithm, choose, rule)
    return list(itertools.islice(run.steps, 20_000))
