import shutil
import subprocess
from pathlib import Path

import pytest

from resources.examples import EXAMPLES
from resources.icons import APP_ICON
from resources.packaging import contents
from resources.packaging.notices import runtime_distributions
from resources.packaging.system_libraries import (
    MICROSOFT,
    UNKNOWN,
    cited_licences,
    system_libraries,
)


def test_the_solvers_libraries_are_where_the_bundle_looks():
    libraries = contents.solver_libraries()
    assert len(libraries) == 2
    assert all(Path(source).is_file() for source, _ in libraries)


def test_what_is_loaded_by_name_is_listed():
    assert {"solver.pull.kind", "ui.flow.board", "storage.export"} <= set(contents.modules())
    files = {Path(source) for source, _ in contents.data_files()}
    assert {APP_ICON.resolve(), *(example.path.resolve() for example in EXAMPLES)} <= files


def test_notices_follow_indirect_dependencies_and_leave_out_tools():
    names = {each.name.lower() for each in runtime_distributions()}
    assert {"cbcbox", "llvmlite", "shiboken6"} <= names
    assert "pytest" not in names


def test_every_library_that_no_python_package_brought_is_listed(tmp_path):
    (highs, _), _ = contents.solver_libraries()
    entries = [
        ("highsbox/highs", highs, "BINARY"),
        ("_ssl.pyd", str(tmp_path / "_ssl.pyd"), "EXTENSION"),
        ("VCRUNTIME140.dll", str(tmp_path / "VCRUNTIME140.dll"), "BINARY"),
        ("stray.dll", str(tmp_path / "stray.dll"), "BINARY"),
    ]
    assert system_libraries(entries) == {MICROSOFT: ["VCRUNTIME140.dll"], UNKNOWN: ["stray.dll"]}


@pytest.mark.skipif(not shutil.which("dpkg-query"), reason="needs Debian's packages")
def test_a_debian_library_comes_with_its_licence_in_full():
    files = subprocess.check_output(["dpkg-query", "--listfiles", "libc6"], encoding="utf-8")
    library = next(line for line in files.splitlines() if line.endswith("/libm.so.6"))
    ((origin, names),) = system_libraries([("libm.so.6", library, "BINARY")]).items()
    assert "glibc" in origin.title and names == ["libm.so.6"]
    assert "LGPL-2.1" in [path.name for path in cited_licences(origin.licences)]
