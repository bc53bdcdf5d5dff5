"""Uses a built bundle as a planner's computer would: with no Python, from another folder."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

from resources.examples import EXAMPLES

WINDOW_SECONDS = 15
# Demand that either back end plans at once, however slow the computer.
ONE_ORDER = "Item,W9,W10,W11,W12\nDustpan,0,2000,0,0\n"


class TrialError(Exception):
    pass


def try_bundle(bundle: Path) -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        trial = _Trial(bundle.resolve(), Path(folder))
        for name in {example.kind: example.name for example in reversed(EXAMPLES)}.values():
            trial.solve(name)
            trial.open_window(name)
        (trial.folder / "demand.csv").write_text(ONE_ORDER, encoding="utf-8")
        for backend in ("highs", "cbc"):
            flags = ("--method", "classic", "--backend", backend)
            trial.solve("parallel-machines", *flags, reading=("--csv", "demand.csv"))
        if not any((trial.folder / "cache").rglob("*.nbc")):
            raise TrialError("No compiled kernel was cached.")


class _Trial:
    def __init__(self, bundle: Path, folder: Path) -> None:
        self.bundle = bundle
        self.folder = folder
        self.environment = {
            name: value for name, value in os.environ.items() if not name.startswith("PYTHON")
        } | {
            "PATH": "",
            "LOTWRIGHT_CACHE_DIR": str(folder / "cache"),
            "LOTWRIGHT_DATA_DIR": str(folder / "data"),
            "QT_QPA_PLATFORM": "windows" if os.name == "nt" else "offscreen",
        }

    def solve(self, example: str, *flags: str, reading: tuple[str, ...] = ()) -> None:
        plant = f"{example}.xlsx"
        self._command("template", plant, "--example", example, "--overwrite")
        given = (plant, *reading, "--json")
        solved = json.loads(self._command("solve", *given, *flags, "--out", "plan.xlsx"))
        if any("unexpectedly" in problem["message"] for problem in solved["problems"]):
            raise TrialError(f"A solver process died on {example}.")
        judged = json.loads(self._command("evaluate", *given, "plan.xlsx"))
        if judged["objective"] != solved["objective"]:
            raise TrialError(f"The export of {example} reads back as another plan.")
        print(f"{' '.join((example, *flags))}: {solved['status']}, {solved['objective']:.2f}")

    def open_window(self, example: str) -> None:
        """The window has no reason to end, so it passes by lasting, with a project and no error."""
        try:
            ended = self._run("lotwright-window", f"{example}.xlsx", seconds=WINDOW_SECONDS)
        except subprocess.TimeoutExpired:
            data = self.folder / "data"
            log = "".join(path.read_text(encoding="utf-8") for path in data.rglob("*.log"))
            if "Traceback" in log or not any(data.rglob(f"{example}*")):
                raise TrialError(f"The window did not open the workbook.\n{log}") from None
            print(f"{example}: opened in the window")
        else:
            raise TrialError(f"The window closed by itself.\n{ended.stderr}")

    def _command(self, *arguments: str) -> str:
        ended = self._run("lotwright", *arguments, seconds=300)
        if ended.returncode != 0:
            raise TrialError(f"{' '.join(arguments)}: exit {ended.returncode}\n{ended.stderr}")
        return ended.stdout

    def _run(
        self, launcher: str, *arguments: str, seconds: float
    ) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [self.bundle / launcher, *arguments],
            cwd=self.folder,
            env=self.environment,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=seconds,
        )
