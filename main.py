"""Picks the window or the command line. Solver processes import this, so it stays light."""

import multiprocessing
import sys


def main() -> int:
    multiprocessing.freeze_support()
    arguments = sys.argv[1:]
    if wants_window(arguments):
        from ui import app

        return app.run(arguments)
    from ui import cli

    return cli.run(arguments)


def wants_window(arguments: list[str]) -> bool:
    """With nothing, or with one file. A mistyped command is the command line's to explain."""
    if len(arguments) != 1:
        return not arguments
    word = arguments[0]
    return not word.startswith("-") and any(mark in word for mark in "./\\")


if __name__ == "__main__":
    sys.exit(main())
