"""What every export, print and command says of a result: its summary and its problems."""

from solver.kind import kind_named
from solver.messages import Message
from solver.report import Figure, Heading, Table
from solver.result import Result

STATUSES = {
    "optimal": Message("Valid, and proven the best possible"),
    "feasible": Message("Valid"),
    "short": Message("Some demand is not met on time"),
    "invalid": Message("Breaks a rule"),
}
SEVERITIES = {
    "broken": Message("Broken rule"),
    "short": Message("Shortage"),
    "warning": Message("Note"),
}


def summary_figures(result: Result) -> list[Figure]:
    kind = kind_named(result.kind)
    figures = []
    if name := result.plant.settings.plant_name:
        figures.append(Figure(Message("Plant"), name, "text"))
    figures.append(Figure(Message("Plan"), STATUSES[result.status], "text"))
    objective, *others = kind.figures(result.plant, result.evaluation)
    figures += [objective, *others]
    if result.gap is not None and result.status != "optimal":
        figures += [
            Figure(Message("No plan can be below"), result.bound, objective.unit),
            Figure(Message("Most that could be saved"), result.gap, "percent"),
        ]
    return figures


def problems_table(result: Result) -> Table:
    return Table(
        Message("Problems"),
        (Heading(Message("Kind")), Heading(Message("Problem"))),
        tuple((SEVERITIES[finding.severity], finding.message) for finding in result.findings),
    )
