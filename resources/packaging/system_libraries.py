"""The libraries that PyInstaller copies from the building computer, and whose each one is."""

import re
import shutil
import site
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

DEBIAN_DOCS = Path("/usr/share/doc")
_MICROSOFT = re.compile(r"(vcruntime|msvcp|vcomp|concrt|ucrtbase|api-ms-win-).*\.dll", re.I)


class Origin(NamedTuple):
    title: str
    licences: tuple[Path, ...] = ()


PYTHON = Origin("Part of Python, whose notice is above")
MICROSOFT = Origin("Microsoft's C and C++ run-time, under the terms for its redistributable code")
UNKNOWN = Origin("Copied from the building computer, which holds no licence text for them")


def system_libraries(binaries: Iterable[tuple[str, str, str]]) -> dict[Origin, list[str]]:
    """The names of those of PyInstaller's entries that no Python package brought."""
    packages = [Path(f).resolve() for f in (*site.getsitepackages(), site.getusersitepackages())]
    # On Windows, the list also has the environment's own folder, which may hold all of Python.
    packages = [folder for folder in packages if folder.name.endswith("-packages")]
    found: dict[Origin, list[str]] = {}
    for target, source, sort in sorted(binaries):
        path = Path(source)
        if sort == "BINARY" and not any(map(path.resolve().is_relative_to, packages)):
            found.setdefault(_origin(path), []).append(Path(target).name)
    return found


def _origin(path: Path) -> Origin:
    if _MICROSOFT.fullmatch(path.name):
        return MICROSOFT
    if package := _debian_package(path):
        return package
    # Python's licence file for Windows covers the libraries that it is built with.
    beside_python = sys.platform == "win32" and path.is_relative_to(sys.base_prefix)
    return PYTHON if beside_python or path.name.startswith("libpython") else UNKNOWN


def _debian_package(path: Path) -> Origin | None:
    if not shutil.which("dpkg-query"):
        return None
    # /lib is a link to /usr/lib, and a package may list its file under either.
    real = str(path.resolve())
    owners = _dpkg_query("--search", real, real.removeprefix("/usr"))
    owner = re.search(r"^(\S+): /", owners, re.MULTILINE)
    notice = DEBIAN_DOCS / owner[1].partition(":")[0] / "copyright" if owner else None
    if not (owner and notice and notice.is_file()):
        return None
    title = "${Package}, from the source package ${source:Package} ${source:Version}"
    return Origin(_dpkg_query("--show", f"--showformat={title}", owner[1]), (notice,))


def cited_licences(notices: Iterable[Path]) -> list[Path]:
    """Debian's notices only point to the texts of the common licences."""
    text = "".join(notice.read_text(encoding="utf-8", errors="replace") for notice in notices)
    cited = map(Path, re.findall(r"/usr/share/common-licenses/[\w.-]*\w", text))
    return sorted({path.resolve() for path in cited if path.is_file()})


def _dpkg_query(*arguments: str) -> str:
    return subprocess.run(["dpkg-query", *arguments], capture_output=True, encoding="utf-8").stdout
