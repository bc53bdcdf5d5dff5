"""Builds the offline bundle, and tries it: `python -m resources.packaging.bundle`."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from resources.packaging.contents import FOLDER, ROOT
from resources.packaging.trial import TrialError, try_bundle


def build(out: Path) -> Path:
    spec = Path(__file__).with_name("lotwright.spec")
    with tempfile.TemporaryDirectory() as work:
        flags = ["--noconfirm", "--log-level=WARN", f"--distpath={out}", f"--workpath={work}"]
        subprocess.run([sys.executable, "-m", "PyInstaller", *flags, spec], cwd=ROOT, check=True)
    return out / FOLDER


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="default: dist")
    parser.add_argument("--no-trial", action="store_true", help="do not solve the examples")
    arguments = parser.parse_args()
    bundle = build(arguments.out.resolve())
    size = sum(path.lstat().st_size for path in bundle.rglob("*"))
    print(f"{bundle}: {size / 1e6:.0f} MB")
    if not arguments.no_trial:
        try:
            try_bundle(bundle)
        except TrialError as error:
            sys.exit(f"The bundle does not work. {error}")


if __name__ == "__main__":
    main()
