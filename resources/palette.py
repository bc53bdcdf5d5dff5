"""The one colour that each item has everywhere: in the window, on paper and in Excel."""

from collections.abc import Iterable

# Okabe and Ito's colour-blind-safe set, then colours mostly from Paul Tol's schemes. Larger plants
# go round again, so a bar's label and the highlight, not its colour alone, identify an item.
ITEM_PALETTE = (
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#6f5bc4",
    "#44bb99", "#aa4499", "#999933", "#ee8866", "#99ddff", "#a8385f", "#bbcc33", "#ffaabb",
    "#2f8a4c", "#ddcc77", "#77aadd", "#a6761d",
)  # fmt: skip
NO_ITEM = "#8d97a5"


def item_colours(items: Iterable[str]) -> dict[str, str]:
    """Each item's colour, given every item in the plant's order."""
    return {item: ITEM_PALETTE[n % len(ITEM_PALETTE)] for n, item in enumerate(items)}


def blend(colour: str, other: str, share: float) -> str:
    """`colour`, moved by `share` of the way to `other`."""
    pairs = zip(_channels(colour), _channels(other), strict=True)
    return "#" + "".join(f"{round(a + (b - a) * share):02x}" for a, b in pairs)


def text_on(colour: str) -> str:
    """Black or white, whichever has the greater contrast."""
    red, green, blue = ((channel / 255) ** 2.2 for channel in _channels(colour))
    return "#10151c" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.2 else "#ffffff"


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])
