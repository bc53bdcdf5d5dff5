"""The flow question, as the runner, storage and the window see it."""

from solver.flow import carry_over, chart, evaluate, records, report
from solver.flow.evaluation import FlowEvaluation
from solver.flow.methods import METHODS, workers
from solver.flow.plan import FlowPlan
from solver.kind import Kind
from solver.messages import Message


class Flow(Kind[FlowPlan, FlowEvaluation]):
    name = "flow"
    question = Message("When does each job pass each stage?")
    methods = METHODS
    plan_type = FlowPlan

    evaluate = staticmethod(evaluate.evaluate)
    workers = staticmethod(workers)
    to_json = staticmethod(records.to_json)
    from_json = staticmethod(records.from_json)
    carry_over = staticmethod(carry_over.carry_over)
    figures = staticmethod(report.figures)
    tables = staticmethod(report.tables)
    chart = staticmethod(chart.chart)
    differences = staticmethod(report.differences)


KIND = Flow()
