import ast
import inspect
import re
from dataclasses import fields
from pathlib import Path

import storage
from tests.example_results import first_result
from tests.small_plant import small_result

PAGE = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")


def test_the_page_lists_every_public_name_with_its_parameters():
    listed = dict(re.findall(r"^\| `(\w+)(?:\((.*?)\))?` \|", PAGE, re.MULTILINE))
    assert sorted(listed) == storage.__all__ == dir(storage)
    for name, parameters in listed.items():
        if inspect.isfunction(function := getattr(storage, name)):
            named = re.findall(r"(?:^|, )(\w+)", parameters)
            assert named == list(inspect.signature(function).parameters)
    assert all(f"`{field.name}`" in PAGE for field in fields(storage.Options))


def test_an_editor_sees_the_names_that_are_imported_on_first_use():
    module = ast.parse(inspect.getsource(storage))
    (for_editors,) = (node for node in module.body if isinstance(node, ast.If))
    homes = {alias.name: line.module for line in for_editors.body for alias in line.names}
    assert homes == storage._HOMES
    assert sorted(homes) == storage.__all__


def test_the_documented_script_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("solver.runner.solve", first_result)
    storage.write_plant(small_result().plant, "plant.xlsx")
    names = {"__name__": "__main__"}
    exec(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)[0], names)
    assert capsys.readouterr().out.startswith(("optimal", "feasible"))
    assert names["again"].objective == names["result"].objective
