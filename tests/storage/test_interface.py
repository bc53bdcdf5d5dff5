import re
from pathlib import Path

import storage
from tests.example_results import first_result
from tests.small_plant import small_result

PAGE = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")


def test_every_public_name_exists_and_is_documented():
    for name in storage.__all__:
        assert callable(getattr(storage, name))
        assert f"| `{name}" in PAGE


def test_the_documented_script_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("solver.runner.solve", first_result)
    storage.write_plant(small_result().plant, "plant.xlsx")
    names = {"__name__": "__main__"}
    exec(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)[0], names)
    assert capsys.readouterr().out.startswith(("optimal", "feasible"))
    assert names["again"].objective == names["result"].objective
