"""What each command does, and the exit status it ends with."""

import shutil
import signal
import time
import traceback
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from threading import Event, current_thread, main_thread
from typing import Any

from resources.examples import EXAMPLES
from solver import runner
from solver.kind import choose_kind, kind_of
from solver.messages import Finding, InputError, Message
from solver.plant import Plant
from solver.result import NoPlanError, Options, Result
from storage.export.json_result import failure_json, result_json
from storage.export.workbook import require_export_name
from storage.files import replacing
from storage.loading import read_plan, read_plant
from storage.project import is_project, read_project
from storage.workbook.writing import workbook_name, write_template
from ui.cli.arguments import build_parser
from ui.cli.console import ProgressLine, say, say_json, tell
from ui.cli.outputs import export_or_rescue, require_writable
from ui.cli.summary import plant_summary, result_summary

VALID, NOT_VALID, UNUSABLE, FAULT, INTERRUPTED = 0, 1, 2, 3, 130
MOST_FOR_READING = 0.1  # Of the time limit.


def run_command(argv: Sequence[str], began: float) -> int:
    """`began` is when the command started, by `time.monotonic`."""
    as_json = "--json" in argv
    try:
        parser = build_parser()
        arguments = parser.parse_args(argv, Namespace(began=began))
        as_json = getattr(arguments, "json", False)
        if arguments.version:
            return _version()
        if arguments.command is None:
            parser.error("name a command")
        commands = {"template": _template, "check": _check, "solve": _solve, "evaluate": _evaluate}
        return commands[arguments.command](arguments)
    except InputError as error:
        _fail(failure_json("unusable input", error.causes), as_json)
        return UNUSABLE
    except KeyboardInterrupt:
        _fail(failure_json("interrupted", [Message("Interrupted.")]), as_json)
        return INTERRUPTED
    except Exception:
        # Python's own status would be 1, which a script takes for a plan that is short.
        tell(f"{traceback.format_exc()}\nThis is a fault in Lotwright, not in your data.")
        return FAULT


def _version() -> int:
    try:
        say(f"Lotwright {version('lotwright')}")
    except PackageNotFoundError:
        say("Lotwright, run from its source")
    return VALID


def _template(arguments: Namespace) -> int:
    out = workbook_name(arguments.out)
    require_writable(out)
    if out.exists() and out.stat().st_size and not arguments.overwrite:
        raise InputError(Message("{path} exists. Add --overwrite to replace it.", path=out))
    if arguments.example is None:
        write_template(out)
    else:
        example = next(each for each in EXAMPLES if each.name == arguments.example)
        with replacing(out) as draft:
            shutil.copyfile(example.path, draft)
    say(f"Wrote {out}")
    return VALID


def _check(arguments: Namespace) -> int:
    plant = _read_plant(arguments)
    choose_kind(plant)
    say(plant_summary(plant))
    return VALID


def _evaluate(arguments: Namespace) -> int:
    _check_outputs(arguments)
    plant = _read_plant(arguments)
    plan = read_plan(plant, arguments.plan, on_warning=_warn)
    return _hand_over(runner.evaluate(plant, plan), arguments)


def _solve(arguments: Namespace) -> int:
    _check_flags(arguments)
    _check_outputs(arguments)
    plant = _read_plant(arguments)
    start = None
    dropped: list[Message] = []
    if arguments.keep is not None:
        kept = read_plan(plant, arguments.keep, arguments.kind, on_warning=_warn)
        arguments.kind = kind_of(kept).name
        start, dropped = kind_of(kept).carry_over(plant, kept)
    elif arguments.kind is None and is_project(arguments.plant):
        arguments.kind = read_project(arguments.plant).current.kind
    given = {field.name: getattr(arguments, field.name) for field in fields(Options)}
    options = Options(**{name: value for name, value in given.items() if value is not None})
    # Starting and reading count towards the limit, but never crowd the solve out.
    spent = min(time.monotonic() - arguments.began, MOST_FOR_READING * options.time_limit)
    options = replace(options, time_limit=options.time_limit - spent)

    progress = ProgressLine()
    with _stop_on_ctrl_c() as stop:
        try:
            try:
                result = runner.solve(
                    plant, options, start=start, on_progress=progress.show, stop=stop
                )
            finally:
                progress.clear()
        except NoPlanError as error:
            kind = choose_kind(plant, options.kind).name
            _fail(failure_json("no plan", [error.message], kind, error.bound), arguments.json)
            return NOT_VALID
        if stop.is_set():
            tell("Stopped. This is the best plan so far.")
        notes = tuple(Finding(message, "warning") for message in dropped)
        return _hand_over(replace(result, notes=notes + result.notes), arguments)


def _check_flags(arguments: Namespace) -> None:
    """A flag that would do nothing is more likely a mistake than not."""
    causes = []
    if arguments.repair and arguments.keep is None:
        causes.append(Message("--repair needs --keep, with the plan to mend."))
    if arguments.micro_periods is not None and arguments.micro_periods < 1:
        causes.append(Message("--micro-periods must be at least 1."))
    if arguments.method in (None, "auto", "pmc", "paps"):
        causes += [
            Message("{flag} needs a --method that is one of the papers' models.", flag=flag)
            for flag, value in (
                ("--micro-periods", arguments.micro_periods),
                ("--fix-by", arguments.fix_by),
                ("--save-model", arguments.model_file),
            )
            if value is not None
        ]
    if causes:
        raise InputError(causes)


def _check_outputs(arguments: Namespace) -> None:
    inputs = [arguments.plant, *(path for _, path in _extracts(arguments))]
    if arguments.out is not None:
        require_writable(arguments.out, inputs)
        require_export_name(arguments.out)
    if getattr(arguments, "model_file", None) is not None:
        require_writable(arguments.model_file, inputs)


def _extracts(arguments: Namespace) -> list[tuple[str | None, Path]]:
    extracts: list[tuple[str | None, Path]] = []
    for text in arguments.csv:
        table, equals, name = text.partition("=")
        named = equals and not Path(text).exists()
        extracts.append((table, Path(name)) if named else (None, Path(text)))
    return extracts


def _read_plant(arguments: Namespace) -> Plant:
    return read_plant(
        arguments.plant,
        decimal=arguments.decimal,
        dates=arguments.dates,
        csv=_extracts(arguments),
        on_warning=_warn,
    )


def _hand_over(result: Result, arguments: Namespace) -> int:
    # Printed first, so that nothing that goes wrong with the file can lose it.
    if arguments.json:
        say_json(result_json(result))
    else:
        say(result_summary(result))
    if arguments.out is not None:
        failures = export_or_rescue(result, arguments.out)
        tell("\n".join(map(str, failures)) or f"Wrote {arguments.out}")
        if failures:
            return UNUSABLE
    return VALID if result.evaluation.valid else NOT_VALID


def _warn(message: Message) -> None:
    tell(f"Warning: {message}")


def _fail(failure: dict[str, Any], as_json: bool) -> None:
    for problem in failure["problems"]:
        tell(problem["message"])
    if as_json:
        say_json(failure)


@contextmanager
def _stop_on_ctrl_c() -> Iterator[Event]:
    """As an event, not an exception, so that a second press cannot cut off the plan's saving."""
    stop = Event()
    if current_thread() is not main_thread():
        yield stop
        return
    # SIGBREAK is Ctrl+Break, which only Windows has.
    numbers = {signal.SIGINT, getattr(signal, "SIGBREAK", signal.SIGINT)}
    before = {number: signal.signal(number, lambda *_: stop.set()) for number in numbers}
    try:
        yield stop
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
