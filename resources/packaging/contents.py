"""What goes into the bundle, where PyInstaller cannot tell by itself."""

import sys
import tomllib
from importlib.metadata import distribution
from pathlib import Path, PurePath
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
FOLDER = "Lotwright"
LAUNCHERS = {"lotwright": True, "lotwright-window": False}  # Whether each has a console.
PACKAGES = ("resources", "solver", "storage", "ui")

# python-mip opens these by path. PyInstaller then adds what each links to. Of cbcbox's three
# builds this is the one for any processor, which it falls back on when the others are missing.
SOLVER_LIBRARIES = {
    "win32": {"highsbox": "highs_dist/bin/highs.dll", "cbcbox": "cbc_dist/bin/libCbc-0.dll"},
    "linux": {"highsbox": "highs_dist/lib/libhighs.so", "cbcbox": "cbc_dist/lib/libCbc.so"},
    "darwin": {"highsbox": "highs_dist/lib/libhighs.dylib", "cbcbox": "cbc_dist/lib/libCbc.dylib"},
}

# Optional imports of our libraries, and whatever else the build's environment may hold.
UNUSED_MODULES = [
    *("PySide6.QtNetwork", "PySide6.QtQml", "PySide6.QtQuick", "PySide6.QtDBus"),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "mip.gurobi", "highspy"),
    *("IPython", "PIL", "lxml", "matplotlib", "pandas", "scipy", "tkinter"),
    *("_pytest", "hypothesis", "mypy", "pip", "psutil", "pygments", "pytest", "rich", "setuptools"),
    "readline",  # It links to GNU Readline, which is under the GPL.
]
# Parts of the names of Qt's plug-ins and libraries for what the window never does.
UNUSED_QT = (
    *("eglfs", "linuxfb", "minimalegl", "vnc", "vkkhr", "evdev", "tuiotouch", "virtualkeyboard"),
    *("qt6network", "qt6pdf", "qpdf", "qt6qml", "qt6quick", "opengl32sw"),
)


def modules() -> list[str]:
    """All of ours, since kinds, boards and workers are imported by name."""
    files = [path.relative_to(ROOT) for name in PACKAGES for path in (ROOT / name).rglob("*.py")]
    names = [".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in files]
    return sorted(name for name in names if not name.startswith(__package__))


def data_files() -> list[tuple[str, str]]:
    files = [
        path
        for name in PACKAGES
        for path in (ROOT / name).rglob("*")
        if path.is_file()
        and path.suffix not in (".py", ".pyc")
        and not path.is_relative_to(Path(__file__).resolve().parent)
    ]
    own = [(str(path), str(path.parent.relative_to(ROOT))) for path in files]
    return [*own, (str(ROOT / "docs"), "resources/docs")]


def project() -> dict[str, Any]:
    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def version_file(work: str) -> tuple[str, str]:
    """Where `importlib.metadata` finds our version, whether or not the checkout is installed."""
    version, path = project()["version"], Path(work, "METADATA")
    path.write_text(f"Metadata-Version: 2.1\nName: lotwright\nVersion: {version}\n", "utf-8")
    return str(path), f"lotwright-{version}.dist-info"


def solver_libraries() -> list[tuple[str, str]]:
    paths = {name: PurePath(name, path) for name, path in SOLVER_LIBRARIES[sys.platform].items()}
    return [
        (str(distribution(name).locate_file(str(path))), str(path.parent))
        for name, path in paths.items()
    ]


def without_unused(entries: list[tuple[str, str, str]]) -> list[tuple[str, str, str]]:
    def unused(target: str, source: str) -> bool:
        return "PySide6" in source and any(part in target.lower() for part in UNUSED_QT)

    return [entry for entry in entries if not unused(*entry[:2])]
