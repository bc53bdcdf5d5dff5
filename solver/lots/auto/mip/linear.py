"""Writes rows straight into python-mip, whose operators are too slow for a model a second."""

from collections.abc import Iterable, Sequence
from typing import Any

import mip

from solver import backend

# A variable, or a number where the plan leaves no choice.
Value = Any
Terms = list[tuple[float, Value]]


def ones(values: Iterable[Value], factor: float = 1.0) -> Terms:
    return [(factor, value) for value in values]


def is_fixed(value: Value) -> bool:
    return not isinstance(value, mip.Var)


def read(value: Value, solution: Sequence[float]) -> float:
    return value if is_fixed(value) else solution[value.idx]


class Linear:
    def __init__(self, solver: str, seed: int) -> None:
        self.model = backend.new_model(solver, seed)
        self.start: list[tuple[mip.Var, float]] = []

    def real(self, most: float = mip.INF, least: float = 0.0) -> mip.Var:
        return self.model.add_var(lb=least, ub=most)

    def whole(self, most: float = 1.0, start: float = 0.0, least: float = 0.0) -> mip.Var:
        """HiGHS works out the continuous part of a starting plan from the whole numbers in it."""
        variable = self.model.add_var(lb=least, ub=most, var_type=mip.INTEGER)
        if start:
            self.start.append((variable, start))
        return variable

    def at_most(self, terms: Terms, limit: float) -> Any:
        return self._add(terms, mip.LESS_OR_EQUAL, limit) if limit < mip.INF else None

    def at_least(self, terms: Terms, limit: float) -> Any:
        return self._add(terms, mip.GREATER_OR_EQUAL, limit)

    def equal(self, terms: Terms, value: float) -> Any:
        return self._add(terms, mip.EQUAL, value)

    def minimise(self, terms: Terms) -> None:
        self.model.objective = _expression(terms, 0.0, "")

    def solution(self) -> list[float]:
        return [variable.x for variable in self.model.vars]

    def _add(self, terms: Terms, sense: str, side: float) -> Any:
        """A row without variables is left out; the evaluator judges what cannot change."""
        expression = _expression(terms, -side, sense)
        return self.model.add_constr(expression) if expression.expr else None


def _expression(terms: Terms, constant: float, sense: str) -> mip.LinExpr:
    # Keyed by position, since comparing two variables would build a constraint.
    variables: dict[int, mip.Var] = {}
    factors: dict[int, float] = {}
    for factor, value in terms:
        if not factor:
            continue
        if is_fixed(value):
            constant += factor * value
        elif value.idx in factors:
            factors[value.idx] += factor
        else:
            variables[value.idx], factors[value.idx] = value, factor
    merged = {variables[n]: float(factor) for n, factor in factors.items() if abs(factor) > 1e-12}
    return mip.LinExpr(expr=merged, const=float(constant), sense=sense)
