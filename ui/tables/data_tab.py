from ui.data.tab import DataTab

__all__ = ["DataTab"]
