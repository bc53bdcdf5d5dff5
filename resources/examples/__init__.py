"""The example plants. Each is an ordinary workbook in this folder, named after its entry."""

from pathlib import Path
from typing import NamedTuple


class Example(NamedTuple):
    name: str
    title: str
    description: str
    kind: str

    @property
    def path(self) -> Path:
        return Path(__file__).with_name(f"{self.name}.xlsx")


EXAMPLES = (
    Example(
        "soft-drinks",
        "Soft drinks",
        "Filling lines fed by syrup tanks, with shifts and a maintenance stop.",
        "lots",
    ),
    Example(
        "burn-in",
        "Burn-in test cells",
        "A published plant: two machines, then test cells behind a small store.",
        "lots",
    ),
    Example(
        "parallel-machines",
        "Parallel machines",
        "Moulding presses of different speeds share the weekly orders.",
        "lots",
    ),
    Example(
        "kitchen-doors",
        "Kitchen doors",
        "Orders pass saws, mills, paint and packing, with little room to wait between.",
        "flow",
    ),
    Example(
        "stamping-press",
        "Stamping press",
        "A published plant: ten parts pulled from one press by kanban.",
        "pull",
    ),
)
