"""An open project, apart from its views: the undo stack, judging, saving and optimising."""
