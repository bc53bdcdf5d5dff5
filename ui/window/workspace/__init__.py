"""An open project on screen: the tabs, with the figures above them and the panels beneath."""
