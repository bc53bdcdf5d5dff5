"""The commands and their flags."""

import argparse
from pathlib import Path
from typing import NoReturn

from resources.examples import EXAMPLES
from solver.kind import KIND_NAMES
from solver.messages import InputError, Message
from solver.result import Options


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(
            Message("{cause}. See '{command} --help'.", cause=message, command=self.prog)
        )


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="lotwright",
        usage="lotwright [PROJECT | WORKBOOK]\n       lotwright COMMAND ...",
        description="Plan production from an Excel workbook. Without a command, open the window.",
        epilog="Exit status: 0 for a valid plan; 1 for none, or one that is short or breaks a "
        "rule; 2 for unusable input.",
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="lotwright")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=f"{purpose.capitalize()}.")

    template = command("template", "write a blank workbook or an example")
    template.add_argument("out", type=Path, metavar="OUT.xlsx")
    names = [example.name for example in EXAMPLES]
    template.add_argument("--example", choices=names, metavar="NAME", help=", ".join(names))
    template.add_argument("--overwrite", action="store_true", help="replace an existing file")

    _add_plant(command("check", "read a plant and report what is wrong with it"))

    solve = command("solve", "find a plan")
    _add_plant(solve)
    _add_solving(solve)
    _add_output(solve)

    evaluate = command("evaluate", "cost a plan and list the rules that it breaks")
    _add_plant(evaluate)
    evaluate.add_argument(
        "plan", type=Path, metavar="PLAN", help="a JSON result, an exported workbook or a project"
    )
    _add_output(evaluate)
    return parser


def _add_plant(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("plant", type=Path, metavar="PLANT", help="a workbook or a project")
    add = parser.add_argument_group("reading the plant").add_argument
    add("--decimal", choices=("point", "comma"), help="the decimal mark of numbers typed as text")
    add("--dates", choices=("dmy", "mdy"), help="the order of day and month in dates typed as text")
    add(
        "--csv",
        action="append",
        default=[],
        metavar="[TABLE=]FILE",
        help="replace one table with a CSV file; may be repeated",
    )


def _add_solving(parser: argparse.ArgumentParser) -> None:
    """Each field of `Options` has a flag with the same `dest`."""
    add = parser.add_argument_group("solving").add_argument
    add("--kind", choices=KIND_NAMES, help="default: the first that the plant asks")
    add("--method", metavar="M", help="auto (default), or one of the papers' methods")
    add(
        "--time-limit",
        type=float,
        metavar="S",
        help=f"seconds for the whole solve (default {Options.time_limit:g})",
    )
    add("--seed", type=int, metavar="N", help=f"of the random numbers (default {Options.seed})")
    add("--threads", type=int, metavar="N", help=f"cores to use (default {Options().threads})")
    add("--keep", type=Path, metavar="PLAN", help="start from this plan and hold its pins")
    add("--repair", action="store_true", help="mend the --keep plan with as few changes as can be")

    add = parser.add_argument_group("the papers' models").add_argument
    add("--backend", choices=("highs", "cbc"), help=f"default: {Options.backend}")
    add("--micro-periods", type=int, metavar="N", help="for each machine and period")
    add("--fix-by", choices=("period", "machine-period"), help="the steps of relax-and-fix")
    add("--save-model", dest="model_file", type=Path, metavar="FILE", help="as .lp or .mps")


def _add_output(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--out", type=Path, metavar="PLAN.xlsx", help="export the plan, as .xlsx or .json")
    add("--json", action="store_true", help="print one JSON object and nothing else")
