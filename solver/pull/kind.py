"""The pull question, as the runner, storage and the window see it."""

from solver.chart import Chart
from solver.kind import Kind
from solver.messages import Message
from solver.plant import Plant
from solver.pull import edits, evaluate, records, report, stretch
from solver.pull.evaluation import PullEvaluation
from solver.pull.plan import PullPlan
from solver.pull.search import methods


class Pull(Kind[PullPlan, PullEvaluation]):
    name = "pull"
    question = Message("Which pitch, lot sizes and reorder points?")
    objective_label = report.OBJECTIVE
    plan_type = PullPlan
    slow_evaluation = True

    workers = staticmethod(methods.workers)
    methods = methods.METHODS
    evaluate = staticmethod(evaluate.evaluate)
    to_json = staticmethod(records.to_json)
    from_json = staticmethod(records.from_json)
    carry_over = staticmethod(edits.carry_over)
    figures = staticmethod(report.figures)
    tables = staticmethod(report.tables)
    differences = staticmethod(report.differences)

    def chart(self, plant: Plant, evaluation: PullEvaluation) -> Chart:
        plan = evaluation.plan
        return stretch.chart(plant, plan, stretch.simulate_stretch(plant, plan))


KIND = Pull()
