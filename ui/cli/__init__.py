"""The command line. It never imports Qt, so it needs no display."""

import time
from collections.abc import Sequence

COMMANDS = ("template", "check", "solve", "evaluate")


def wants_command_line(argv: Sequence[str]) -> bool:
    """The window takes one file at most, and no flags."""
    return bool(argv) and (argv[0] in COMMANDS or argv[0].startswith("-") or len(argv) > 1)


def run(argv: Sequence[str]) -> int:
    """Run one command and return its exit status."""
    began = time.monotonic()
    # Imported late, because every solver process and the window import this module too.
    from ui.cli.commands import run_command

    return run_command(argv, began)
