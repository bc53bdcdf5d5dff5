import json

import pytest

from storage import InputError, read_plan, read_plant, result_json
from tests.small_plant import small_result


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_json_result_is_read_however_the_shell_saved_it(tmp_path, encoding):
    result, path = small_result(items=("Açaí", "Lime")), tmp_path / "plan.txt"
    path.write_text(json.dumps(result_json(result), ensure_ascii=False), encoding=encoding)
    assert read_plan(result.plant, path) == result.plan


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "neither a JSON result"),
        (b"\xff\xfe\xfa", "neither a JSON result"),
        (b"[" * 100_000, "neither a JSON result"),
        (b"[1]", "holds no plan"),
        (b'{"kind": "lots", "status": "invalid"}', "holds no plan"),
        (b'{"kind": [], "lots": []}', "must be lots, flow or pull"),
        (b'{"operations": []}', "Jobs"),
        (b'{"lots": [{"quantity": NaN}]}', "plan.json: Entry 1"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
    ids=range(9),
)
def test_a_file_without_a_usable_plan_is_refused(tmp_path, content, said):
    (tmp_path / "plan.json").write_bytes(content)
    with pytest.raises(InputError, match=said):
        read_plan(small_result().plant, tmp_path / "plan.json")


def test_a_plan_of_another_kind_is_refused(tmp_path):
    (tmp_path / "plan.json").write_text('{"lots": []}', encoding="utf-8")
    with pytest.raises(InputError, match="a lots plan, not a flow plan"):
        read_plan(small_result().plant, tmp_path / "plan.json", "flow")


@pytest.mark.parametrize("given", [{"decimal": ","}, {"dates": "DMY"}])
def test_an_unknown_convention_is_refused(given):
    with pytest.raises(InputError, match="point or comma"):
        read_plant("plant.xlsx", **given)
