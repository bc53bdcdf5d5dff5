from pathlib import Path

from resources.examples import EXAMPLES
from resources.icons import APP_ICON
from resources.packaging import contents
from resources.packaging.notices import runtime_distributions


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
