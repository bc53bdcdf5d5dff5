from ui.widgets.style import dress, label

__all__ = ["dress", "label"]
