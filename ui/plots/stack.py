from ui.board.stack import ChartStack

__all__ = ["ChartStack"]
