"""Finds the item or machine that a cell names, however it is spaced, cased or padded."""

from collections import defaultdict
from collections.abc import Iterable

from storage.schema.vocabulary import plain


def loose(name: str) -> str:
    """What all ways of typing one name share."""
    key = plain(name).replace(" ", "")
    return key.lstrip("0") if key.isdigit() else key


class Names:
    def __init__(self, names: Iterable[str] = ()) -> None:
        self.all = list(dict.fromkeys(names))
        self._found: dict[str, str | None] = {name: name for name in self.all}
        self._alike: dict[str, list[str]] = defaultdict(list)
        for name in self.all:
            self._alike[loose(name)].append(name)

    def __bool__(self) -> bool:
        return bool(self.all)

    def find(self, typed: str) -> str | None:
        """The one name that `typed` can be. A near miss is never taken."""
        if typed not in self._found:
            alike = self._alike.get(loose(typed), [])
            if typed.isdigit() and typed.startswith("0"):
                # Excel drops a code's leading zeros; it never changes how many there are.
                alike = [name for name in alike if not name.startswith("0")]
            if len(alike) > 1:
                alike = [name for name in alike if name.casefold() == typed.casefold()]
            self._found[typed] = alike[0] if len(alike) == 1 else None
        return self._found[typed]
