"""Compiled searches. They work on arrays alone, and every result goes to the evaluator."""
