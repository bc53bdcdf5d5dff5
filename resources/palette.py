"""The one colour that each item has everywhere: in the window, on paper and in Excel."""

# Okabe and Ito's colour-blind-safe set, then colours mostly from Paul Tol's schemes. Larger plants
# go round again, so a bar's label and the highlight, not its colour alone, identify an item.
ITEM_PALETTE = (
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#6f5bc4",
    "#44bb99", "#aa4499", "#999933", "#ee8866", "#99ddff", "#a8385f", "#bbcc33", "#ffaabb",
    "#2f8a4c", "#ddcc77", "#77aadd", "#a6761d",
)  # fmt: skip


def item_colour(index: int) -> str:
    """For the item at this position among the plant's items."""
    return ITEM_PALETTE[index % len(ITEM_PALETTE)]
