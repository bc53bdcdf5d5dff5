"""Words for the planner. Template and values stay apart so that the window can translate them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from numbers import Real


def format_number(value: float) -> str:
    """Thousands grouped, with at most two decimals, or two significant digits below 0.01."""
    if 0 < abs(value) < 0.01:
        return f"{value:.2g}"
    return f"{value + 0.0:,.2f}".rstrip("0").rstrip(".")


class Message:
    """`Message("{machine} is {minutes} min over", machine="Line 2", minutes=35.0)`.

    A value may be text, a number or another message.
    """

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def render(
        self,
        translate: Callable[[str], str] = str,
        number: Callable[[float], str] = format_number,
    ) -> str:
        def show(value: object) -> object:
            if isinstance(value, Message):
                return value.render(translate, number)
            return number(float(value)) if isinstance(value, Real) else value

        return translate(self.template).format(**{k: show(v) for k, v in self.values.items()})

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"Message({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))


# A `str` is the planner's own data, such as a name, and is never translated.
Text = Message | str


class InputError(Exception):
    """Input that cannot be used, with every cause."""

    def __init__(self, causes: Message | Iterable[Message]) -> None:
        self.causes = (causes,) if isinstance(causes, Message) else tuple(causes)
        super().__init__(self.causes)

    def __str__(self) -> str:
        return "\n".join(map(str, self.causes))


@dataclass(frozen=True, slots=True)
class Finding:
    """Something the planner should know about a plan, and where to look."""

    message: Message
    # "broken": breaks a rule. "short": misses demand that must be met. "warning": allowed.
    severity: str = "broken"
    machine: str | None = None
    period: str | None = None
    item: str | None = None
    job: str | None = None
    entry: int | None = None  # Position among the plan's lots or operations.
