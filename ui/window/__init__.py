"""The main window: its commands, menus and bars, the start screen and the help."""
