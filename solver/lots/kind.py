"""The lots question, as the runner, storage and the window see it."""

from solver.kind import Kind
from solver.lots import carry_over, chart, evaluate, records, report
from solver.lots.evaluation import LotsEvaluation
from solver.lots.methods import METHODS, workers
from solver.lots.plan import LotPlan
from solver.messages import Message


class Lots(Kind[LotPlan, LotsEvaluation]):
    name = "lots"
    question = Message("How much of what, on which machine, in which order?")
    methods = METHODS
    plan_type = LotPlan

    evaluate = staticmethod(evaluate.evaluate)
    workers = staticmethod(workers)
    to_json = staticmethod(records.to_json)
    from_json = staticmethod(records.from_json)
    carry_over = staticmethod(carry_over.carry_over)
    figures = staticmethod(report.figures)
    tables = staticmethod(report.tables)
    chart = staticmethod(chart.chart)
    differences = staticmethod(report.differences)


KIND = Lots()
