import pytest

from resources.examples import EXAMPLES
from solver.kind import KIND_NAMES, choose_kind
from storage import read_plant
from tests.example_results import example_result


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example_reads_without_a_warning_and_has_a_valid_plan(example):
    plant = read_plant(example.path, on_warning=lambda message: pytest.fail(str(message)))
    assert choose_kind(plant).name == example.kind
    assert example_result(example.name).evaluation.valid


def test_every_kind_has_an_example_and_every_workbook_is_listed():
    assert {example.kind for example in EXAMPLES} == set(KIND_NAMES)
    assert set(EXAMPLES[0].path.parent.glob("*.xlsx")) == {example.path for example in EXAMPLES}
