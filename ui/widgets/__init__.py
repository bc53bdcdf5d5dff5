"""Small parts that the window, the boards and the tables all use."""
