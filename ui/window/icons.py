from ui.widgets.icons import icon

__all__ = ["icon"]
