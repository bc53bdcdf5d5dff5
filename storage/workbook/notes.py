"""What an import has to tell the planner, gathered so that all of it is told at once."""

from solver.messages import InputError, Message
from storage.cells.raw import Ambiguous
from storage.validate.fault import at

Place = Message | str


class Notes:
    def __init__(self) -> None:
        self.errors: dict[Message, None] = {}  # Ordered, and without repeats.
        self.warnings: dict[Message, None] = {}
        self.questions: dict[str, Message] = {}  # The first cell that raises each.

    def error(self, place: Place, problem: Message) -> None:
        self.errors[at(place, problem)] = None

    def warn(self, place: Place, problem: Message) -> None:
        self.warnings[at(place, problem)] = None

    def refuse(self, place: Place, error: InputError) -> None:
        if isinstance(error, Ambiguous):
            self.questions.setdefault(error.question, at(place, error.causes[0]))
        else:
            self.error(place, error.causes[0])
