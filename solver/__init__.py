"""Plants, plans, their evaluators and their solvers. No Qt, SQLite or Excel."""
