"""`netflow solve`."""

import argparse
import dataclasses
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.base.progress import Monitor
from netflow_gui.cli.pipes import is_closed_pipe
from netflow_gui.cli.problem_options import BAD_INPUT, check_output_path, read_network
from netflow_gui.cli.progress import TerminalProgress
from netflow_gui.cli.sensitivity import curve_lines, curves_of, sensitivity_fields
from netflow_gui.cli.summary import summary
from netflow_gui.exports import save_answer, save_plan, writing
from netflow_gui.formats.common.exact_json import dumps
from netflow_gui.model.network import Network
from netflow_gui.solvers.analysis.sensitivity.ranging import analyse, can_analyse, why_no_analysis
from netflow_gui.solvers.analysis.summary.summarise import has_plan
from netflow_gui.solvers.dispatch import runner
from netflow_gui.solvers.results.proof import ProofError
from netflow_gui.solvers.results.result import Result, json_fields
from netflow_gui.solvers.steps.step import Step

NO_OPTIMUM, STOPPED = 3, 4


def run(options: argparse.Namespace) -> int:
    for flag, output in (("--output", options.output), ("--write-plan", options.write_plan)):
        if output is not None and len(options.files) > 1:
            print(f"{flag} takes the answer to one file.", file=sys.stderr)
            return BAD_INPUT
    if options.steps and options.time_limit is not None:
        print("--time-limit cannot be combined with --steps.", file=sys.stderr)
        return BAD_INPUT
    statuses = set()
    for index, path in enumerate(options.files):
        if not options.json and len(options.files) > 1:
            print(("\n" if index else "") + path)
        statuses.add(_answer_file(path, options))
        sys.stdout.flush()
    if "error" in statuses:
        return BAD_INPUT
    if statuses & {"infeasible", "unbounded"}:
        return NO_OPTIMUM
    return STOPPED if "stopped" in statuses else 0


def _answer_file(path: str, options: argparse.Namespace) -> str:
    sentences: list[str] = []

    def tell(step: Step) -> None:
        if options.json:
            sentences.append(step.text)
        elif step.result is None:
            print(f"{step.iteration:>4}  {step.text}")

    try:
        with TerminalProgress() as monitor:
            if options.output is not None:
                check_output_path(path, options)
            result = _solve(read_network(path, options), options, tell, monitor)
            is_asked = options.sensitivity or options.vary is not None
            if is_asked and (reason := why_no_analysis(result.network)):
                raise InputError(reason)
            sensitivity, curves = None, {}
            if can_analyse(result):
                sensitivity = analyse(result, monitor) if options.sensitivity else None
                curves = {} if options.vary is None else curves_of(result, options.vary)
            if options.output is not None:
                with writing(options.output):
                    warnings = save_answer(result, options.output, sensitivity, monitor)
                result = dataclasses.replace(result, warnings=[*result.warnings, *warnings])
            lines = [] if options.json else list(summary(result, sensitivity, options.all, monitor))
        if options.write_plan is not None:
            result = _write_plan(result, options.workbook or Path(path), options.write_plan)
    except Exception as error:
        if is_closed_pipe(error):
            raise
        reason = _reason(error)
        if options.json:
            _print_json({"status": "error", "message": f"{path}: {reason}", "warnings": []})
        else:
            print(f"{path}: {reason}", file=sys.stderr)
        return "error"
    if options.json:
        more = {
            "steps": options.steps and sentences,
            "sensitivity": sensitivity and sensitivity_fields(sensitivity),
            "vary": {name: curve._asdict() for name, curve in curves.items()},
        }
        _print_json(json_fields(result) | {name: value for name, value in more.items() if value})
    else:
        lines += curve_lines(result, options.vary, curves)
        print(*([""] if options.steps else []), *lines, sep="\n")
    return result.status


def _write_plan(result: Result, workbook: Path, path: Path) -> Result:
    """Without a plan, the answer still has to be printed, as it says why there is none."""
    warnings = [f"{path} was not written, since there is no plan."]
    if has_plan(result):
        with writing(path):
            warnings = save_plan(result, workbook, path)
    return dataclasses.replace(result, warnings=[*result.warnings, *warnings])


def _reason(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, ProofError):
        return error.message
    if isinstance(error, MemoryError):
        return "There is not enough memory."
    traceback.print_exception(error)
    return f"The program failed ({error!r})."


def _solve(
    network: Network, options: argparse.Namespace, tell: Callable[[Step], None], monitor: Monitor
) -> Result:
    if not options.steps:
        return runner.solve(
            network, options.algorithm, monitor, options.rule, time_limit=options.time_limit
        )
    for step in runner.begin(network, options.algorithm, rule=options.rule).steps:
        tell(step)
    assert step.result is not None
    return step.result


def _print_json(fields: dict[str, Any]) -> None:
    print(dumps(fields, ascii_only=True))
