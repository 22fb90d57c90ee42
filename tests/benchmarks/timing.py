"""What the benchmarks share: timing solvers whose answers must agree, and printing the times."""

import sys
import time

import highspy
import numpy as np

LP_SECONDS = 120


class Unfinished(float):
    """The time at which a solver gave up."""


def timed(run):
    """The best of as many runs as fit in a second, and the answer."""
    times, began = [], time.perf_counter()
    while not times or (time.perf_counter() - began < 1 and len(times) < 30):
        start = time.perf_counter()
        answer = run()
        times.append(time.perf_counter() - start)
    return min(times), answer


def time_solvers(runs):
    results = {name: timed(run) for name, run in runs.items()}
    answers = {name: answer for name, (_, answer) in results.items() if answer is not None}
    first = next(iter(answers.values()))
    slack = 1e-7 * abs(first) if isinstance(first, float) else 0
    if any(abs(answer - first) > slack for answer in answers.values()):
        sys.exit(f"The answers differ: {answers}")
    return {
        name: seconds if name in answers else Unfinished(seconds)
        for name, (seconds, _) in results.items()
    }


def _milliseconds(seconds, decimals):
    text = f"{1000 * seconds:,.{decimals}f}"
    return f"over {text}" if isinstance(seconds, Unfinished) else text


def table(title, columns, rows, decimals=1):
    """Print the rows as they come, and return them."""
    print(f"\n{title}\n\n| Network | Arcs | {' | '.join(columns)} |")
    print("|---|" + "--:|" * (len(columns) + 1))
    done = []
    for name, arcs, times in rows:
        cells = (_milliseconds(times[each], decimals) if each in times else "" for each in columns)
        print(f"| {name} | {arcs:,} | {' | '.join(cells)} |", flush=True)
        done.append((name, arcs, times))
    return done


def highs_model(costs, entries, lower, upper):
    """Columns are not negative. An entry is rows, columns, and one coefficient for them all."""
    model = highspy.Highs()
    model.silent()
    rows, columns = (np.concatenate([entry[part] for entry in entries]) for part in (0, 1))
    values = np.concatenate([np.full(len(entry[0]), float(entry[2])) for entry in entries])
    order = np.argsort(rows, kind="stable")
    starts = np.searchsorted(rows[order], np.arange(len(lower)))
    model.addVars(len(costs), np.zeros(len(costs)), np.full(len(costs), np.inf))
    model.changeColsCost(len(costs), np.arange(len(costs)), costs)
    model.addRows(len(lower), lower, upper, len(rows), starts, columns[order], values[order])
    return model


def highs_minimum(*program):
    model = highs_model(*program)
    model.setOptionValue("time_limit", LP_SECONDS)
    model.run()
    is_late = model.getModelStatus() == highspy.HighsModelStatus.kTimeLimit
    return None if is_late else model.getObjectiveValue()
