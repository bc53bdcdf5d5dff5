"""The pull question, as the runner, storage and the window see it."""

from solver.kind import Kind
from solver.messages import Message
from solver.pull import carry_over, chart, evaluate, records, report
from solver.pull.evaluation import PullEvaluation
from solver.pull.methods import METHODS, workers
from solver.pull.plan import PullPlan


class Pull(Kind[PullPlan, PullEvaluation]):
    name = "pull"
    question = Message("Which pitch, lot sizes and reorder points?")
    methods = METHODS
    plan_type = PullPlan
    slow_evaluation = True

    evaluate = staticmethod(evaluate.evaluate)
    workers = staticmethod(workers)
    to_json = staticmethod(records.to_json)
    from_json = staticmethod(records.from_json)
    carry_over = staticmethod(carry_over.carry_over)
    figures = staticmethod(report.figures)
    tables = staticmethod(report.tables)
    chart = staticmethod(chart.chart)
    differences = staticmethod(report.differences)


KIND = Pull()
