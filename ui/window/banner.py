from ui.widgets.banner import Banner

__all__ = ["Banner"]
