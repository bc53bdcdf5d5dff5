"""What the window's commands do: projects, files in and out, scenarios, solving and undo."""
