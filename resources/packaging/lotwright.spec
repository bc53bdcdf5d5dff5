# Run through `python -m resources.packaging.bundle`.
from pathlib import Path

from resources.icons import WINDOWS_ICON
from resources.packaging import contents
from resources.packaging.notices import write_notices

analysis = Analysis(
    [str(contents.ROOT / "main.py")],
    pathex=[str(contents.ROOT)],
    binaries=contents.solver_libraries(),
    datas=[*contents.data_files(), contents.version_file(workpath)],
    hiddenimports=contents.modules(),
    excludes=contents.UNUSED_MODULES,
    # numba caches a kernel only if its source file exists, and the cache is named after the source.
    module_collection_mode={"solver": "py"},
)
archive = PYZ(analysis.pure)
launchers = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console,
        icon=str(WINDOWS_ICON), upx=False)
    for name, console in contents.LAUNCHERS.items()
]
binaries = contents.without_unused(analysis.binaries)
COLLECT(
    *launchers,
    binaries,
    contents.without_unused(analysis.datas),
    name=contents.FOLDER,
    upx=False,
)
write_notices(Path(DISTPATH, contents.FOLDER), binaries)
