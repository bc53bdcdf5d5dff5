"""The window around the boards: its pages, panels, menus and what they set going."""
