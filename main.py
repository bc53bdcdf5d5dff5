"""Picks the window or the command line. Solver processes import this, so it stays light."""

import multiprocessing
import sys

from ui import cli


def main() -> int:
    multiprocessing.freeze_support()
    arguments = sys.argv[1:]
    if cli.wants_command_line(arguments):
        return cli.run(arguments)
    from ui import app

    return app.run(arguments)


if __name__ == "__main__":
    sys.exit(main())
