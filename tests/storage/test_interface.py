import re
import subprocess
import sys
from pathlib import Path

import storage
from tests.small_plant import small_result

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")


def test_every_public_name_exists_and_is_documented():
    for name in storage.__all__:
        assert callable(getattr(storage, name))
        assert f"| `{name}" in PAGE


def test_the_documented_script_runs(tmp_path, monkeypatch):
    storage.write_plant(small_result().plant, tmp_path / "plant.xlsx")
    script = tmp_path / "script.py"
    script.write_text(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)[0], encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    ended = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert ended.stdout.startswith(("optimal", "feasible")), ended.stderr
    assert ended.returncode == 0
