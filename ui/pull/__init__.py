"""The board of a pull policy, and its kanban cards."""
