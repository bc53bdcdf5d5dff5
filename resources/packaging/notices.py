"""The licence notices of everything that the bundle carries."""

import re
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from resources.packaging.contents import project
from resources.packaging.system_libraries import UNKNOWN, cited_licences, system_libraries

LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)(?!.*\.pyc?$)", re.IGNORECASE)
PREFACE = """\
Lotwright includes the software below, unmodified, each part under its own licence.

Qt and PySide6 are used under the GNU LGPL, version 3. They are separate files in
_internal/PySide6 and _internal/shiboken6, which you may replace with your own builds.
Their source is at https://download.qt.io/official_releases/.

CBC and python-mip are under the Eclipse Public License 2.0. Their source is at
https://github.com/coin-or. CBC comes with OpenBLAS and GCC's run-time libraries, whose notices
are among NumPy's below, and with SuiteSparse AMD, which is under the BSD 3-Clause licence.

The system libraries that these link to are listed last. They too are separate files in _internal,
which you may replace.
"""


def write_notices(bundle: Path, binaries: Iterable[tuple[str, str, str]]) -> None:
    """`binaries` are PyInstaller's entries for the libraries that it copied."""
    sections = [*_python_sections(), *_system_sections(binaries)]
    (bundle / "THIRD-PARTY-NOTICES.txt").write_text("\n".join(sections), encoding="utf-8")


def _python_sections() -> list[str]:
    sections = [PREFACE, _section(f"Python {sys.version.split()[0]}", _python_licence())]
    # PyInstaller's own code is in the launchers.
    for each in [*runtime_distributions(), distribution("pyinstaller")]:
        about = each.metadata
        terms = about["License-Expression"] or (about["License"] or "").partition("\n")[0]
        title = f"{each.name} {each.version}" + (f" ({terms[:70]})" if terms else "")
        files = [file for file in each.files or () if LICENCE_FILE.match(file.name)]
        sections.append(_section(title, [Path(str(file.locate())) for file in files]))
    # PySide6's wheels carry no licence text, and the LGPL is an addition to the GPL.
    texts = sorted(Path(__file__).with_name("licences").iterdir(), reverse=True)
    return [*sections, _section("Qt, PySide6 and shiboken6", texts)]


def _system_sections(binaries: Iterable[tuple[str, str, str]]) -> Iterator[str]:
    libraries = system_libraries(binaries)
    if UNKNOWN in libraries:
        print(f"No licence was found for {', '.join(libraries[UNKNOWN])}.", file=sys.stderr)
    for origin, names in libraries.items():
        yield _section("\n".join([origin.title, *names]), origin.licences)
    for text in cited_licences(file for origin in libraries for file in origin.licences):
        yield _section(str(text), [text])


def runtime_distributions() -> list[Distribution]:
    found: dict[str, Distribution] = {}
    waiting = list(_needed(project()["dependencies"]))
    while waiting:
        name = waiting.pop()
        if name not in found:
            found[name] = distribution(name)
            waiting += _needed(found[name].requires or [])
    return [found[name] for name in sorted(found) if name != "pip"]


def _needed(lines: list[str]) -> Iterator[str]:
    for requirement in map(Requirement, lines):
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            yield canonicalize_name(requirement.name)


def _python_licence() -> list[Path]:
    folders = (sys.base_prefix, sysconfig.get_path("stdlib"))
    return [path for folder in folders if (path := Path(folder, "LICENSE.txt")).exists()]


def _section(title: str, files: Iterable[Path]) -> str:
    texts = dict.fromkeys(file.read_text(encoding="utf-8", errors="replace") for file in files)
    return "\n".join(["=" * 79, title, "=" * 79, "", *texts])
