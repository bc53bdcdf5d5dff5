"""What a check found, and where in the plant."""

from dataclasses import dataclass

from solver.messages import Message
from storage.schema.columns import Sheet


@dataclass(frozen=True, slots=True)
class Fault:
    sheet: Sheet
    row: int | None  # Position in the plant's tuple; None for Settings or a whole sheet.
    field: str | None
    message: Message

    @property
    def place(self) -> Message | str:
        if self.row is None:
            return self.sheet.name
        return Message("{sheet}, row {row}", sheet=self.sheet.name, row=str(self.row + 1))

    def placed(self) -> Message:
        return at(self.place, self.message)


def at(place: Message | str, problem: Message) -> Message:
    return Message("{place}: {problem}", place=place, problem=problem)


def suggest(problem: Message, likely: str | None) -> Message:
    if likely is None:
        return problem
    return Message("{problem} Did you mean “{name}”?", problem=problem, name=likely)
